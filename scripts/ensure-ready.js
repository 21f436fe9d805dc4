// Installs and builds, skipping whatever is already done. It runs before anything is installed,
// so it may import only from Node. `--only=install`, `server` or `dashboard` leaves out the other builds.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

function filesBelow(path) {
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path)
    .filter((name) => !name.endsWith('.d.ts'))
    .sort()
    .flatMap((name) => filesBelow(join(path, name)));
}

/** The files below `folder`, and all that they import from elsewhere in the project. */
function withImports(folder) {
  const files = new Set(filesBelow(folder));
  for (const file of files) {
    for (const [, name] of readFileSync(file, 'utf8').matchAll(/(?:from |import[ (])'(\.[^']+)'/g)) {
      const stem = join(dirname(file), name.replace(/\.js$/, ''));
      const found = ['.ts', '.tsx', '/index.ts', '.js', ''].map((end) => stem + end).find(existsSync);
      if (found) files.add(found);
    }
  }
  return [...files];
}

function fingerprint(paths) {
  const hash = createHash('sha256');
  for (const file of paths.flatMap(filesBelow)) hash.update(file).update(readFileSync(file));
  return hash.digest('hex');
}

function step({ title, inputs, stamp, commands }) {
  const wanted = fingerprint(inputs);
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === wanted) return;
  console.error(`${title}...`);
  rmSync(stamp, { force: true });
  for (const command of commands) {
    const { status } = spawnSync(command, { shell: true, stdio: ['ignore', 2, 2] });
    if (status !== 0) process.exit(status ?? 1);
  }
  writeFileSync(stamp, wanted);
}

const INSTALL = {
  title: 'Installing dependencies',
  inputs: ['package-lock.json'],
  stamp: 'node_modules/.formhold-stamp',
  // No dependency needs its install script: the server repairs PostgreSQL's library links itself.
  // Skipping scripts also keeps npm from calling this file again, as `prepare`.
  commands: ['npm ci --include=dev --ignore-scripts --no-audit --no-fund --no-dry-run'],
};

// npm runs `prepare` before it packs, after it installs, and for each `npx formhold` in a checkout.
if (process.argv.includes('--prepare') && !['pack', 'publish'].includes(process.env.npm_command)) {
  if (process.env.npm_command === 'exec') process.exit(0);
  const { devDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
  if (!Object.keys(devDependencies).every((name) => existsSync(join('node_modules', name)))) {
    rmSync(INSTALL.stamp, { force: true });
    console.error('Not building: the development dependencies are not installed.');
    process.exit(0);
  }
  writeFileSync(INSTALL.stamp, fingerprint(INSTALL.inputs));
}

const only = process.argv.find((argument) => argument.startsWith('--only='))?.slice('--only='.length);

step(INSTALL);
if (!only || only === 'server') {
  step({
    title: 'Building',
    inputs: [
      'package-lock.json',
      'tsconfig.json',
      'scripts/build-server.js',
      'scripts/build-browser.js',
      'src',
      'migrations',
    ],
    stamp: 'dist/.formhold-stamp',
    commands: ['node scripts/build-server.js', 'node scripts/build-browser.js'],
  });
}
if (!only || only === 'dashboard') {
  step({
    title: 'Building the dashboard',
    inputs: ['package-lock.json', ...withImports('dashboard')],
    stamp: 'dist/dashboard/.formhold-stamp',
    commands: ['npx --no-install vite build --config dashboard/vite.config.js'],
  });
}
