import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { acquireEmbeddedPostgres } from '../../dist/src/platform/database/embedded/embedded-postgres.js';

/** One PostgreSQL for the whole run: the one at TEST_DATABASE_URL, or else an embedded one. */
export default async function startPostgres() {
  if (!process.env.TEST_DATABASE_URL) {
    const folder = mkdtempSync(join(tmpdir(), 'formhold-test-postgres-'));
    const postgres = await acquireEmbeddedPostgres(folder);
    process.env.TEST_DATABASE_URL = postgres.url;
    globalThis.stopTestPostgres = () =>
      postgres.release().then(() => rmSync(folder, { recursive: true, force: true }));
  }
  process.env.TEST_TEMPLATE = `formhold_template_${randomBytes(6).toString('hex')}`;
  // In a process of its own, since Jest would transform all that it imports.
  execFileSync(process.execPath, ['test/support/migrate-template.js'], { stdio: 'inherit' });
}
