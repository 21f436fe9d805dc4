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
 * It also loads test/support/per-worker, whose modules therefore keep their state from file to file.
 */
export default class SharedModulesRuntime extends Runtime {
  requireModuleOrMock(from, name) {
    if (isBuiltin(name) || name.startsWith('@jest/')) return super.requireModuleOrMock(from, name);
    if (!name.startsWith('.')) return createRequire(from)(name);
    const path = relative(ROOT, resolve(from, '..', name)).replace(/(\.js)?$/, '.js');
    if (path.startsWith('test/support/per-worker/')) return load(join(ROOT, path));
    const built = join(ROOT, 'dist', path);
    const isBuilt = /^(src|migrations)\//.test(path) && existsSync(built);
    return isBuilt ? load(built) : super.requireModuleOrMock(from, name);
  }
}
