import 'reflect-metadata';
import { randomBytes } from 'node:crypto';
import { existsSync, mkdtempSync, rmSync, statfsSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import pg from 'pg';
import { MIGRATIONS } from '../../../dist/migrations/index.js';
import { acquireEmbeddedPostgres } from '../../../dist/src/platform/database/embedded/embedded-postgres.js';
import { openDatabase } from '../../../dist/src/platform/database/open-database.js';
import { Log } from '../../../dist/src/platform/logging/log.js';

const ROOM_BYTES = 3 * 2 ** 30;

async function administer(statement) {
  const admin = new pg.Client(process.env.TEST_DATABASE_URL);
  await admin.connect();
  await admin.query(statement).finally(() => admin.end());
}

// In memory, commits and new databases wait for no disk. Tests about crashes start clusters of their own, on disk.
function quickestFolder() {
  const { bavail = 0, bsize = 0 } = existsSync('/dev/shm') ? statfsSync('/dev/shm') : {};
  return bavail * bsize > ROOM_BYTES ? '/dev/shm' : tmpdir();
}

async function startOwnCluster() {
  const folder = mkdtempSync(join(quickestFolder(), 'formhold-test-postgres-'));
  const postgres = await acquireEmbeddedPostgres(folder);
  process.env.TEST_DATABASE_URL = postgres.url;
  return () => postgres.release().then(() => rmSync(folder, { recursive: true, force: true }));
}

/** Runs the migrations once, into the database that each test server's own is copied from. */
async function createTemplate(name) {
  await administer(`CREATE DATABASE ${name}`);
  const url = Object.assign(new URL(process.env.TEST_DATABASE_URL), { pathname: name });
  const database = await openDatabase(url.href, { entities: [], migrations: MIGRATIONS }, new Log('silent'));
  await database.close();
}

/** One PostgreSQL for the whole run: the one at TEST_DATABASE_URL, or else an embedded one. */
export async function startPostgres() {
  if (globalThis.stopTestPostgres) return;
  const template = `formhold_template_${randomBytes(6).toString('hex')}`;
  const stop = process.env.TEST_DATABASE_URL
    ? () => administer(`DROP DATABASE IF EXISTS ${template}`)
    : await startOwnCluster();
  await createTemplate(template).catch(async (error) => {
    await stop();
    throw error;
  });
  process.env.TEST_TEMPLATE = template;
  globalThis.stopTestPostgres = stop;
  // Jest skips its teardown when it is interrupted. npm passes Ctrl-C along, so the signal can come twice.
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => stop().finally(() => process.exit(1)));
}
