import { randomBytes } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import pg from 'pg';

const cleanups = [];

afterAll(async () => {
  for (const cleanup of cleanups.splice(0).reverse()) await cleanup();
});

/** Runs when the test file ends, last registered first. */
export function atEnd(cleanup) {
  cleanups.push(cleanup);
}

export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'formhold-test-'));
  atEnd(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export async function queryAt(url, sql, parameters = []) {
  const client = new pg.Client(url);
  await client.connect();
  try {
    return (await client.query(sql, parameters)).rows;
  } finally {
    await client.end();
  }
}

/** The URL of a new, empty database. */
export async function scratchDatabase(options = '') {
  const url = new URL(process.env.TEST_DATABASE_URL);
  const name = `formhold_test_${randomBytes(6).toString('hex')}`;
  await queryAt(process.env.TEST_DATABASE_URL, `CREATE DATABASE ${name} ${options}`);
  atEnd(() => queryAt(process.env.TEST_DATABASE_URL, `DROP DATABASE ${name} WITH (FORCE)`));
  url.pathname = name;
  return url.href;
}

export const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

/** Repeats `check` until it stops throwing, and returns its result. */
export async function eventually(check, timeoutMs = 20_000) {
  const deadline = Date.now() + timeoutMs;
  for (;;) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await pause(25);
    }
  }
}
