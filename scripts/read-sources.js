import { readdirSync, readFileSync } from 'node:fs';

/** The text of each TypeScript file in src/, by its path. */
export function readSources() {
  const paths = readdirSync('src', { recursive: true })
    .filter((name) => /\.tsx?$/.test(name))
    .map((name) => `src/${name.replaceAll('\\', '/')}`);
  return Object.fromEntries(paths.map((path) => [path, readFileSync(path, 'utf8')]));
}
