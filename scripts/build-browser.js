// Bundles each file directly in src/browser to dist/browser. Subfolders hold their parts.
import { readdirSync } from 'node:fs';
import { build } from 'esbuild';

await build({
  entryPoints: readdirSync('src/browser')
    .filter((name) => name.endsWith('.ts'))
    .map((name) => `src/browser/${name}`),
  outdir: 'dist/browser',
  bundle: true,
  minify: true,
  format: 'iife',
  target: 'es2022',
  logLevel: 'warning',
});
