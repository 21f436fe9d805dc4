import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { SUPERUSER } from './cluster.js';
import { errorCode } from './files.js';

const CANNOT_CONNECT_NOW = '57P03';
const RECOVERY_TIMEOUT_MS = 300_000;

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

export function connectionUrl(port: number, password: string): string {
  return `postgres://${SUPERUSER}:${encodeURIComponent(password)}@127.0.0.1:${port}/postgres`;
}

/** The pid file says "ready" even while the server recovers from a crashed backend, so we log in to know. */
export async function waitForLogin(url: string): Promise<void> {
  const deadline = performance.now() + RECOVERY_TIMEOUT_MS;
  for (;;) {
    const client = new pg.Client({ connectionString: url, ssl: false, connectionTimeoutMillis: 30_000 });
    // A dropped connection also rejects connect(), where it is handled.
    client.on('error', () => {});
    try {
      await client.connect();
      return;
    } catch (error) {
      if (errorCode(error) !== CANNOT_CONNECT_NOW || performance.now() > deadline) throw error;
    } finally {
      await client.end();
    }
    await sleep(100);
  }
}
