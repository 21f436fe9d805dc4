// Turns src and migrations into dist, a file at a time. Types are left to `npm run check:types`.
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import { transformFile } from '@swc/core';

const { compilerOptions, include, exclude } = JSON.parse(readFileSync('tsconfig.json', 'utf8'));

const OPTIONS = {
  swcrc: false,
  sourceMaps: true,
  inlineSourcesContent: false,
  module: { type: 'es6' },
  jsc: {
    target: compilerOptions.target.toLowerCase(),
    parser: { syntax: 'typescript', decorators: true },
    // Nest, TypeORM and the OpenAPI document all name things after their classes.
    keepClassNames: true,
    transform: {
      legacyDecorator: compilerOptions.experimentalDecorators,
      decoratorMetadata: compilerOptions.emitDecoratorMetadata,
      useDefineForClassFields: compilerOptions.useDefineForClassFields,
      react: { runtime: 'automatic', importSource: compilerOptions.jsxImportSource },
    },
  },
};

async function compile(source) {
  const target = join(compilerOptions.outDir, source.replace(/\.tsx?$/, '.js'));
  const { code, map } = await transformFile(source, {
    ...OPTIONS,
    sourceFileName: relative(dirname(target), source),
  });
  return {
    [target]: `${code}//# sourceMappingURL=${basename(target)}.map\n`,
    [`${target}.map`]: map,
  };
}

const sources = include
  .flatMap((folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name)))
  .filter((path) => /(?<!\.d)\.tsx?$/.test(path) && !exclude.some((folder) => path.startsWith(`${folder}/`)));

// Nothing is written until every file has compiled, so a syntax error leaves the last build whole.
const compiled = await Promise.all(sources.map(compile)).catch((error) => {
  console.error(error.message.split('\nCaused by:')[0]);
  process.exit(1);
});
for (const folder of include) rmSync(join(compilerOptions.outDir, folder), { recursive: true, force: true });
for (const [path, text] of compiled.flatMap(Object.entries)) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}
