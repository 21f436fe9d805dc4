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
 * It loads any other JavaScript file too, so those in test/support/per-worker keep their state from file to file.
 */
export default class SharedModulesRuntime extends Runtime {
  requireModuleOrMock(from, name) {
    if (isBuiltin(name) || name.startsWith('@jest/')) return super.requireModuleOrMock(from, name);
    if (!name.startsWith('.')) return createRequire(from)(name);
    const path = relative(ROOT, resolve(from, '..', name)).replace(/(\.js)?$/, '.js');
    const file = join(ROOT, /^(src|migrations)\//.test(path) ? 'dist' : '', path);
    return existsSync(file) ? load(file) : super.requireModuleOrMock(from, name);
  }
}
