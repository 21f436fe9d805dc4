import { existsSync } from 'node:fs';
import { createRequire, isBuiltin } from 'node:module';
import { join, relative, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import Runtime from 'jest-runtime';

const ROOT = fileURLToPath(new URL('../../..', import.meta.url));
const load = createRequire(import.meta.url);

load('reflect-metadata');

/**
 * Jest evaluates every module again for each test file, which takes seconds for the app and its packages.
 * Here Node itself loads those, once in each worker: an import from `src` gets the built file in `dist`.
 */
export default class SharedModulesRuntime extends Runtime {
  requireModuleOrMock(from, name) {
    if (isBuiltin(name) || name.startsWith('@jest/')) return super.requireModuleOrMock(from, name);
    if (!name.startsWith('.')) return createRequire(from)(name);
    const built = join(ROOT, 'dist', relative(ROOT, resolve(from, '..', name))).replace(/(\.js)?$/, '.js');
    const isBuilt = /^(src|migrations)\//.test(relative(join(ROOT, 'dist'), built)) && existsSync(built);
    return isBuilt ? load(built) : super.requireModuleOrMock(from, name);
  }
}
