import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { send } from '../support/http.js';
import { atEnd, eventually, scratchDatabase, scratchFolder } from '../support/scratch.js';

const SOURCES = ['bin', 'dashboard', 'migrations', 'scripts', 'src', 'dist'];
const SETUP = ['package.json', 'package-lock.json', 'tsconfig.json'];

/** A checkout that the test may edit. Packages are linked one by one, which keeps Vite's cache in the copy. */
function copyOfProject() {
  const root = scratchFolder();
  for (const path of [...SOURCES, ...SETUP]) cpSync(path, join(root, path), { recursive: true });
  mkdirSync(join(root, 'node_modules'));
  for (const name of readdirSync('node_modules').filter((entry) => !entry.startsWith('.vite')))
    symlinkSync(resolve('node_modules', name), join(root, 'node_modules', name));
  return root;
}

test('the development server takes up saves, outlives a syntax error, and stops whole', async () => {
  const root = copyOfProject();
  const append = (path, text) => writeFileSync(join(root, path), `${readFileSync(path, 'utf8')}\n${text}\n`);
  const DATA_DIR = join(root, 'data');
  const dev = spawn(process.execPath, ['scripts/dev.js'], {
    cwd: root,
    env: { PATH: process.env.PATH, PORT: '0', DATA_DIR, DATABASE_URL: await scratchDatabase() },
  });
  // Its output closes only when the server, which shares it, has ended too.
  const ended = once(dev, 'close');
  atEnd(() => dev.kill() && ended);
  let output = '';
  for (const stream of [dev.stdout, dev.stderr]) stream.on('data', (text) => (output += text));
  const printed = (text) => eventually(() => expect(output).toContain(text), 50_000);

  await printed('is ready at');
  const [, url] = /is ready at (\S+)/.exec(output);
  expect((await send(`${url}/app`)).text).toContain('/app/@vite/client');
  writeFileSync(join(DATA_DIR, 'private.txt'), 'private');
  expect((await send(`${url}/app/@fs${DATA_DIR}/private.txt`)).status).toBe(403);

  append('src/server.ts', 'const = ;');
  await printed('The build failed');
  expect((await send(`${url}/health/ready`)).status).toBe(200);

  append('src/server.ts', `console.error('The saved code runs');`);
  await printed('The saved code runs');
  expect((await send(`${url}/health/ready`)).status).toBe(200);

  dev.kill('SIGINT');
  expect(await ended).toEqual([0, null]);
}, 120_000);
