import { execFile, spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { closeSync, openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { Redis } from 'ioredis';
import pg from 'pg';
import { chooseAccount } from '../../dist/src/platform/database/embedded/account.js';
import { createCluster } from '../../dist/src/platform/database/embedded/cluster.js';
import {
  connectionUrl,
  freePort,
  waitForLogin,
} from '../../dist/src/platform/database/embedded/connection.js';
import { Postmaster } from '../../dist/src/platform/database/embedded/postmaster.js';
import { ServerLog } from '../../dist/src/platform/database/embedded/server-log.js';
import { atEnd, COMMAND, RAISED_LIMITS, scratchFolder } from '../processes.js';
import { ending, until } from './checks.js';

/** A Formhold process that keeps its port across restarts, and notes every exit that was not asked for. */
class Node {
  ownExits = 0;

  constructor(name, port, env) {
    this.name = name;
    this.url = `http://127.0.0.1:${port}`;
    this.folder = scratchFolder();
    this.env = { ...env, PORT: String(port), DATA_DIR: this.folder };
    atEnd(() => this.child && this.stop('SIGKILL'));
  }

  async start() {
    ending.signal.throwIfAborted();
    const logFile = join(this.folder, 'log');
    const log = openSync(logFile, 'a');
    const options = { cwd: this.folder, env: this.env, stdio: ['ignore', 'ignore', log] };
    this.child = spawn(process.execPath, [COMMAND, 'serve'], options);
    closeSync(log);
    this.isStopping = false;
    this.ended = once(this.child, 'exit').then(([code]) => {
      if (this.isStopping || ending.signal.aborted) return code;
      this.ownExits++;
      console.error(`${this.name} exited by itself:\n${readFileSync(logFile, 'utf8').slice(-2000)}`);
      return code;
    });
    await this.ready();
  }

  ready() {
    return until(`${this.name} is ready`, async () => (await this.probe('ready')) === 200);
  }

  probe(name) {
    return fetch(`${this.url}/health/${name}`, { signal: AbortSignal.timeout(20_000) }).then(
      (answer) => answer.text().then(() => answer.status),
      () => 'no answer',
    );
  }

  /** Resolves with the exit code. */
  stop(signal) {
    this.isStopping = true;
    this.child.kill(signal);
    return this.ended;
  }
}

/** Without the embedded database's watchdog, which would end an outage early. */
async function startPostgres() {
  const folder = scratchFolder();
  const cluster = join(folder, 'postgres');
  const [port, password] = [await freePort(), randomBytes(24).toString('hex')];
  const url = connectionUrl(port, password);
  let postmaster;
  let starting = (async () => {
    await createCluster(cluster, chooseAccount(cluster));
    postmaster = new Postmaster(cluster, new ServerLog(join(folder, 'log')));
    await postmaster.setPassword(password);
  })();
  atEnd(() => starting.catch(() => undefined).then(() => postmaster?.stop()));
  await starting;

  const start = async () => {
    ending.signal.throwIfAborted();
    await (starting = postmaster.start(port));
    await waitForLogin(url);
  };
  const crash = async () => {
    process.kill(parseInt(readFileSync(join(cluster, 'postmaster.pid'), 'utf8')), 'SIGKILL');
    await postmaster.stop();
  };
  const withClient = async (work) => {
    const client = new pg.Client(url).on('error', () => undefined);
    await client.connect();
    return work(client).finally(() => client.end());
  };
  await start();
  const rows = (sql, values) => withClient(async (client) => (await client.query(sql, values)).rows);
  return { url, start, crash, withClient, rows };
}

async function startRedis() {
  const port = await freePort();
  const url = `redis://127.0.0.1:${port}`;
  const args = ['--port', String(port), '--bind', '127.0.0.1', '--save', ''];
  const child = spawn('redis-server', args, { cwd: scratchFolder(), stdio: 'ignore' });
  await once(child, 'spawn').catch(() => Promise.reject(new Error('redis-server must be on PATH.')));
  const ended = once(child, 'exit');
  atEnd(() => child.kill('SIGKILL') && ended);
  const call = (command) => {
    const client = new Redis(url, { retryStrategy: null }).on('error', () => undefined);
    return client.call(command).finally(() => client.disconnect());
  };
  await until('Redis is ready', () => call('PING').catch(() => false));
  return { url, flush: () => call('FLUSHALL') };
}

/** Two API nodes and two workers on one PostgreSQL and one Redis, with one team. */
export async function startCluster() {
  const redis = await startRedis();
  const postgres = await startPostgres();
  const env = {
    PATH: process.env.PATH,
    DATABASE_URL: postgres.url,
    REDIS_URL: redis.url,
    APP_SECRET: randomBytes(24).toString('hex'),
    PUBLIC_URL: 'http://127.0.0.1',
    OUTBOUND_ALLOW: '127.0.0.1/32',
  };
  const node = async (ROLE, number, own = {}) =>
    new Node(`${ROLE} ${number}`, await freePort(), { ...env, ROLE, ...own });
  const apis = [await node('api', 1), await node('api', 2)];
  const workers = [await node('worker', 1), await node('worker', 2)];
  const nodes = [...apis, ...workers];

  const cwd = scratchFolder();
  const command = (...args) =>
    promisify(execFile)(process.execPath, [COMMAND, ...args, '--json'], { env, cwd, signal: ending.signal });
  const createTeam = async () => {
    const { stdout } = await command('team', 'create', '--name', 'Faults', '--owner', 'faults@example.com');
    const { team, token } = JSON.parse(stdout);
    await postgres.rows('UPDATE teams SET limit_overrides = $2 WHERE id = $1', [team.id, RAISED_LIMITS]);
    return token;
  };
  const [token] = await Promise.all([createTeam(), ...nodes.map((each) => each.start())]);

  const create = async (path, body) => {
    const answer = await fetch(`${apis[0].url}/api/v1${path}`, {
      method: 'POST',
      headers: { authorization: `Bearer ${token}` },
      body: JSON.stringify(body),
    });
    if (!answer.ok) throw new Error(`POST ${path}: ${await answer.text()}`);
    return (await answer.json()).data;
  };
  const createForm = async (name, webhookUrl) => {
    const form = await create('/forms', { name });
    if (webhookUrl) await create(`/forms/${form.id}/webhooks`, { url: webhookUrl });
    const stored = () => postgres.rows('SELECT id, payload FROM submissions WHERE form_id = $1', [form.id]);
    return { path: new URL(form.endpoint).pathname, stored };
  };
  return { postgres, redis, apis, workers, nodes, createForm, newNode: node };
}
