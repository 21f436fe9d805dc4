import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { acquireEmbeddedPostgres } from '../../dist/src/platform/database/embedded/embedded-postgres.js';

/** One PostgreSQL for the whole run: the one at TEST_DATABASE_URL, or else an embedded one. */
export default async function startPostgres() {
  if (process.env.TEST_DATABASE_URL) return;
  const folder = mkdtempSync(join(tmpdir(), 'formhold-test-postgres-'));
  const postgres = await acquireEmbeddedPostgres(folder);
  globalThis.testPostgres = { folder, postgres };
  process.env.TEST_DATABASE_URL = postgres.url;
}
