import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { build } from 'esbuild';
import pg from 'pg';
import { chooseAccount, runAs, spawnOptions } from '../../src/platform/database/embedded/account.js';
import { installedPackageDir, prepareBinaries } from '../../src/platform/database/embedded/binaries.js';
import { pathFromInside } from '../../src/platform/database/embedded/cluster.js';
import { freePort } from '../../src/platform/database/embedded/connection.js';
import { acquireEmbeddedPostgres } from '../../src/platform/database/embedded/embedded-postgres.js';
import { commandLine, startMark } from '../../src/platform/database/embedded/processes.js';
import { MAX_LOG_BYTES } from '../../src/platform/database/embedded/server-log.js';
import { OperatorError } from '../../src/platform/errors/operator-error.js';

const isRoot = process.getuid() === 0;
// Made 0700, so as root every data folder below is closed to PostgreSQL's account.
const root = fs.mkdtempSync(join(tmpdir(), 'formhold-embedded-'));
const dataDir = join(root, 'data folder é');
const holderScript = join(root, 'holder.mjs');
const cleanUps = [];

async function acquire(dir = dataDir, options = {}) {
  const database = await acquireEmbeddedPostgres(dir, options);
  cleanUps.push(() => database.release());
  return database;
}

async function connect(url) {
  const client = new pg.Client(url).on('error', () => {});
  await client.connect();
  return client;
}

async function query(url, sql, values = []) {
  const client = await connect(url);
  return (await client.query(sql, values).finally(() => client.end())).rows;
}

async function until(condition) {
  for (let tries = 0; !(await condition()); tries++) {
    if (tries > 3000) throw new Error(`Never became true: ${condition}`);
    await sleep(10);
  }
}

function spawnOwn(program, args, options = {}) {
  const child = spawn(program, args, { stdio: ['ignore', 'pipe', 'inherit'], detached: true, ...options });
  const exited = once(child, 'exit');
  const end = (signal) => (child.kill(signal), exited);
  cleanUps.push(() => end('SIGTERM'));
  const firstLine = async () => String((await once(child.stdout, 'data'))[0]).trim();
  return { pid: child.pid, exited, end, firstLine };
}

const spawnHolder = (dir = dataDir) => spawnOwn(process.execPath, [holderScript, dir], { env: {} });
const pidFile = (dir = dataDir) => join(dir, 'postgres', 'postmaster.pid');
const postmasterPid = (dir = dataDir) => parseInt(fs.readFileSync(pidFile(dir), 'utf8'), 10);
const isAlive = (pid) => startMark(pid) !== undefined;
const modeOf = (path) => fs.statSync(path).mode & 0o777;
const expectData = async (url) => expect(await query(url, 'TABLE kept')).toEqual([{ note: 'naïve 🎉' }]);

async function expectRefusal(dir, pattern) {
  const error = await acquire(dir).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(OperatorError);
  expect(error.message).toMatch(pattern);
}

function changeForThisTest(path, content) {
  const original = fs.readFileSync(path);
  fs.writeFileSync(path, content);
  cleanUps.push(() => fs.writeFileSync(path, original));
}

beforeAll(async () => {
  const contents = `
    import { acquireEmbeddedPostgres } from './src/platform/database/embedded/embedded-postgres.js';
    const database = await acquireEmbeddedPostgres(process.argv[2]);
    const keepAlive = setInterval(() => {}, 1000);
    process.on('SIGINT', () => console.log('draining'));
    process.on('SIGTERM', () => database.release().then(() => clearInterval(keepAlive)));
    console.log(database.url);`;
  const stdin = { contents, resolveDir: resolve('.') };
  await build({ stdin, outfile: holderScript, bundle: true, format: 'esm', packages: 'external' });
  fs.symlinkSync(resolve('node_modules'), join(root, 'node_modules'));

  const { url, release } = await acquireEmbeddedPostgres(dataDir);
  await query(url, `CREATE TABLE kept AS SELECT 'naïve 🎉' AS note`).finally(release);
});

afterEach(async () => {
  for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
});

afterAll(() => fs.rmSync(root, { recursive: true, force: true }));

describe('the database', () => {
  it('is durable, UTF-8 and private', async () => {
    const { url } = await acquire();
    const rows = await query(url, 'SELECT name, setting FROM pg_settings');
    expect(Object.fromEntries(rows.map((row) => [row.name, row.setting]))).toMatchObject({
      server_encoding: 'UTF8',
      TimeZone: 'UTC',
      fsync: 'on',
      synchronous_commit: 'on',
      listen_addresses: '127.0.0.1',
      unix_socket_directories: '',
      max_connections: '200',
    });
    expect(await query(url, `SELECT upper('é')`)).toEqual([{ upper: 'É' }]);
    await expect(connect(url.replace(/:\w+@/, ':password@'))).rejects.toMatchObject({ code: '28P01' });
    expect([root, dataDir, join(dataDir, 'postgres.password')].map(modeOf)).toEqual([0o700, 0o700, 0o600]);
    expect(fs.statSync(pidFile()).uid).not.toBe(0);
  });

  it('keeps values out of its log, and the log small', async () => {
    const { url } = await acquire();
    const log = join(dataDir, 'postgres.log');
    await expect(query(url, 'SELECT $1::int', ['private'])).rejects.toThrow('private');
    await expect(query(url, `SELECT 'private'::uuid`)).rejects.toThrow('private');
    expect(fs.readFileSync(log, 'utf8')).toContain('ready to accept connections');
    expect(fs.readFileSync(log, 'utf8')).not.toMatch(new RegExp(`private|${new URL(url).password}`));

    await query(url, `DO $$ BEGIN RAISE LOG '%', repeat('x', ${2 * MAX_LOG_BYTES}); END $$`);
    await until(() => fs.existsSync(`${log}.1`));
    await query(url, `DO $$ BEGIN RAISE LOG 'still logging'; END $$`);
    expect(fs.readFileSync(log, 'utf8')).toContain('still logging');
    expect(fs.statSync(log).size).toBeLessThan(MAX_LOG_BYTES);
    expect(fs.statSync(`${log}.1`).size).toBe(MAX_LOG_BYTES);
  });
});

describe('sharing', () => {
  it('gives simultaneous first starts one server, which the last holder stops', async () => {
    const neighbour = await acquire();
    const dir = join(root, 'raced');
    const holders = [spawnHolder(dir), spawnHolder(dir), spawnHolder(dir)];
    const urls = await Promise.all(holders.map((holder) => holder.firstLine()));
    expect(new Set(urls).size).toBe(1);
    const pid = postmasterPid(dir);

    await Promise.all([holders[0].end('SIGTERM'), holders[1].end('SIGTERM')]);
    expect(await query(urls[0], 'SHOW server_encoding')).toEqual([{ server_encoding: 'UTF8' }]);
    expect(postmasterPid(dir)).toBe(pid);
    await holders[2].end('SIGTERM');
    await until(() => !isAlive(pid));
    expect(fs.existsSync(pidFile(dir))).toBe(false);
    await expectData(neighbour.url);
  });

  it('counts each hold in one process once', async () => {
    const [first, second] = await Promise.all([acquire(), acquire()]);
    await first.release();
    await first.release();
    await expectData(second.url);
    await second.release();
    await expect(connect(second.url)).rejects.toMatchObject({ code: 'ECONNREFUSED' });
  });

  it('outlives Ctrl-C and kill -9 of its starter, and is adopted', async () => {
    const holder = spawnHolder();
    const url = await holder.firstLine();
    const pid = postmasterPid();
    process.kill(-holder.pid, 'SIGINT');
    expect(await holder.firstLine()).toBe('draining');
    await holder.end('SIGKILL');

    const adopted = await acquire();
    expect([adopted.url, postmasterPid()]).toEqual([url, pid]);
    await adopted.release();
    expect(fs.existsSync(pidFile())).toBe(false);
  });

  it('refuses a folder that another container holds, until its heartbeat ends', async () => {
    const entry = join(dataDir, 'postgres.holders', 'elsewhere.1.1.5432.a');
    fs.writeFileSync(entry, '');
    const heartbeat = setInterval(() => fs.utimesSync(entry, new Date(), new Date()), 50);
    await expectRefusal(dataDir, /another container/).finally(() => clearInterval(heartbeat));
    expect(fs.existsSync(pidFile())).toBe(false);
    fs.utimesSync(entry, 1, 1);
    await expectData((await acquire()).url);
  });

  it('leaves alone a server that was started by hand', async () => {
    const cluster = join(dataDir, 'postgres');
    const account = chooseAccount(cluster);
    const args = ['-D', pathFromInside(cluster), '-h', '127.0.0.1', '-k', '', '-p', `${await freePort()}`];
    const program = join(await prepareBinaries(account), 'postgres');
    const server = spawnOwn(program, args, { ...spawnOptions(account, cluster), stdio: 'ignore' });
    await until(() => fs.existsSync(pidFile()) && fs.readFileSync(pidFile(), 'utf8').includes('ready'));
    await expectRefusal(dataDir, /did not start\. Stop it first/);
    expect(postmasterPid()).toBe(server.pid);
  });
});

describe('recovery', () => {
  it('restarts on the same port after SIGKILL, and ends a busy orphaned backend', async () => {
    const warnings = [];
    const { url } = await acquire(dataDir, { onWarning: (message) => warnings.push(message) });
    const client = await connect(url);
    const [{ pid }] = (await client.query('SELECT pg_backend_pid() AS pid')).rows;
    const spin = `DO $$ BEGIN WHILE clock_timestamp() < now() + '50 s' LOOP END LOOP; END $$`;
    const busy = client.query(spin).catch((error) => error);
    await until(() => commandLine(pid).includes(' DO'));
    process.kill(postmasterPid(), 'SIGKILL');

    await until(() => warnings.length > 0);
    expect(warnings).toEqual([expect.stringContaining('started again')]);
    expect((await busy).message).toMatch(/terminated|ECONNRESET/);
    expect(isAlive(pid)).toBe(false);
    await expectData(url);
  });

  it('keeps the port when a newcomer is first to find the server dead', async () => {
    const holder = spawnHolder();
    const url = await holder.firstLine();
    const pid = postmasterPid();
    process.kill(pid, 'SIGKILL');
    await until(() => !isAlive(pid));
    expect((await acquire()).url).toBe(url);
    await expectData(url);
  });

  it('warns while its port is taken, and returns once it is free', async () => {
    const warnings = [];
    const { url } = await acquire(dataDir, { onWarning: (message) => warnings.push(message) });
    const pid = postmasterPid();
    process.kill(pid, 'SIGKILL');
    // Waiting synchronously keeps the watchdog from getting there first.
    while (isAlive(pid)) execFileSync('sleep', ['0.01']);
    const squatter = createServer().listen(Number(new URL(url).port), '127.0.0.1');
    await until(() => warnings.length > 0).finally(() => squatter.close());
    expect(warnings[0]).toContain('Address already in use');
    await until(() => warnings.at(-1).includes('started again'));
    await expectData(url);
  });

  it.each(['dead', 'zombie', 'reused'])('starts over a pid file that names a %s process', async (kind) => {
    const owner = chooseAccount(join(dataDir, 'postgres'));
    const bystander = spawnOwn('sh', ['-c', 'sleep 0.1 & echo $!; exec sleep 60'], { ...owner, cwd: '/' });
    const zombie = Number(await bystander.firstLine());
    await until(() => !isAlive(zombie));
    if (kind === 'dead') await bystander.end('SIGKILL');
    const pid = kind === 'zombie' ? zombie : bystander.pid;
    fs.writeFileSync(pidFile(), `${pid}\n/old\n1\n${await freePort()}\n\n127.0.0.1\n1 1\nready   \n`);

    await expectData((await acquire()).url);
    expect(isAlive(bystander.pid)).toBe(kind !== 'dead');
  });

  it('starts after a kill in the middle of initdb left a lock and a draft', async () => {
    const dir = join(root, 'interrupted');
    const drafts = () => fs.readdirSync(dir).filter((name) => name.includes('.init-'));
    const holder = spawnHolder(dir);
    await until(
      () => fs.existsSync(dir) && drafts().some((name) => fs.existsSync(join(dir, name, 'PG_VERSION'))),
    );
    process.kill(-holder.pid, 'SIGKILL');
    await holder.exited;
    expect(fs.readdirSync(dir).sort()).toEqual([drafts()[0], 'postgres.lock']);

    expect(await query((await acquire(dir)).url, 'SELECT 1 AS one')).toEqual([{ one: 1 }]);
    expect(drafts()).toEqual([]);
  });

  it('runs a copy with loose modes and no password file beside its original', async () => {
    const dir = join(root, 'restored');
    fs.mkdirSync(dir);
    execFileSync('cp', ['-R', join(dataDir, 'postgres'), dir]);
    fs.chmodSync(join(dir, 'postgres'), 0o755);
    const original = await acquire();
    fs.copyFileSync(pidFile(), pidFile(dir));

    const copy = await acquire(dir);
    expect(new URL(copy.url).port).not.toBe(new URL(original.url).port);
    await expectData(copy.url);
    await copy.release();
    await expectData(original.url);
  });
});

describe('faults the operator can fix', () => {
  it.each([
    ['PG_VERSION', /made by PostgreSQL 17.*bundles PostgreSQL 18/],
    ['notes.txt', /not empty/],
  ])('refuses, and keeps, a cluster folder that holds only %s', async (name, pattern) => {
    const cluster = join(root, `with-${name}`, 'postgres');
    fs.mkdirSync(cluster, { recursive: true });
    fs.writeFileSync(join(cluster, name), '17\n');
    await expectRefusal(join(cluster, '..'), pattern);
    expect(fs.readdirSync(cluster)).toEqual([name]);
  });

  it('names a data folder that cannot be made', () =>
    expectRefusal(join(holderScript, 'data'), /Cannot use the data folder/));

  it("quotes PostgreSQL's log when it does not start", async () => {
    changeForThisTest(join(dataDir, 'postgres', 'postgresql.auto.conf'), 'no_such_setting = 1\n');
    await expectRefusal(dataDir, /unrecognized configuration parameter "no_such_setting"/);
  });

  it('explains a wrong password and leaves no server behind', async () => {
    changeForThisTest(join(dataDir, 'postgres.password'), 'wrong\n');
    await expectRefusal(dataDir, /Delete .*postgres\.password/);
    expect(fs.existsSync(pidFile())).toBe(false);
  });
});

describe('binaries installed without their scripts', () => {
  const account = chooseAccount(join(root, 'absent'));

  function installWithoutLinks() {
    const base = fs.mkdtempSync('/tmp/formhold-binaries-');
    cleanUps.push(() => fs.rmSync(base, { recursive: true }));
    const packageDir = join(base, 'package');
    const filter = (path) => !fs.lstatSync(path).isSymbolicLink();
    fs.cpSync(installedPackageDir(), packageDir, { recursive: true, filter });
    execFileSync('chmod', ['-R', 'a+rX', base]);
    return { base, packageDir };
  }

  it('get their links back in place', async () => {
    const { packageDir } = installWithoutLinks();
    const bin = await prepareBinaries(account, packageDir, []);
    expect(bin).toBe(join(packageDir, 'native', 'bin'));
    expect(await runAs(account, [join(bin, 'initdb'), '--version'])).toBeUndefined();
  });

  it('are copied once to a trusted folder when closed to the account or read-only', async () => {
    const { base, packageDir } = installWithoutLinks();
    const [obstacle, mode] = isRoot ? [packageDir, 0o700] : [join(packageDir, 'native', 'lib'), 0o555];
    fs.chmodSync(obstacle, mode);
    cleanUps.push(() => fs.chmodSync(obstacle, 0o755));
    const [writableByAll, link, safe] = ['writable', 'link', 'safe'].map((name) => join(base, name));
    fs.mkdirSync(writableByAll);
    fs.chmodSync(writableByAll, 0o777);
    fs.symlinkSync(base, link);

    const prepare = () => prepareBinaries(account, packageDir, [writableByAll, link, safe]);
    const bins = await Promise.all([prepare(), prepare()]);
    expect(bins).toEqual([expect.stringContaining(`${safe}/`), bins[0]]);
    expect(await runAs(account, [join(bins[0], 'initdb'), '--version'])).toBeUndefined();
    expect(fs.readdirSync(safe)).toHaveLength(1);
    expect(fs.readdirSync(writableByAll)).toEqual([]);
    expect(modeOf(obstacle)).toBe(mode);
  });
});
