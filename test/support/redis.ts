import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { Redis } from 'ioredis';
import { describeWith, findProgram } from './programs.js';
import { atEnd, eventually, scratchFolder } from './scratch.js';

const program = findProgram('redis-server');

export const describeWithRedis = describeWith(program, 'redis-server');

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** A real Redis that keeps nothing on disk, until the test file ends. `freeze` makes it hang until `thaw`. */
export async function startRedis(...options) {
  const port = await freePort();
  const url = `redis://127.0.0.1:${port}`;
  const cwd = scratchFolder();
  let child;
  let ended;

  const call = async (...command) => {
    const client = new Redis(url, { retryStrategy: null, disconnectTimeout: 0 }).on('error', () => undefined);
    return client.call(...command).finally(() => client.disconnect());
  };
  const start = async () => {
    child = spawn(program, ['--port', String(port), '--bind', '127.0.0.1', '--save', '', ...options], {
      cwd,
      stdio: 'ignore',
    });
    ended = once(child, 'exit');
    await eventually(() => call('PING'));
  };
  const stop = async () => {
    child.kill('SIGKILL');
    await ended;
  };

  await start();
  atEnd(stop);
  return {
    url,
    call,
    start,
    stop,
    restart: () => stop().then(start),
    flush: () => call('FLUSHALL'),
    freeze: () => child.kill('SIGSTOP'),
    thaw: () => child.kill('SIGCONT'),
  };
}
