import { writeProblem } from '../../../src/platform/database/write-check.js';
import { JobLoopHealth } from '../../../src/platform/jobs/job-loop-health.js';
import { send } from '../../support/http.js';
import { captureErrors } from '../../support/logged-errors.js';
import { eventually, queryAt } from '../../support/scratch.js';
import { startTestServer } from '../../support/server.js';

let server, database;

beforeAll(async () => {
  server = await startTestServer({ ROLE: 'api' });
  ({ database } = server.runtime);
});

const ready = (status, words = '') =>
  eventually(async () => {
    const answer = await send(`${server.url}/health/ready`);
    expect([answer.status, answer.text]).toEqual([status, expect.stringContaining(words)]);
  });

test('a burst of probes shares its check', async () => {
  const queries = jest.spyOn(database, 'rows');
  const started = Date.now();
  for (let count = 0; count < 30; count++) await ready(200);
  const checks = queries.mock.calls.filter(([sql]) => sql.includes('FROM migrations')).length;
  queries.mockRestore();
  expect(checks).toBeGreaterThan(0);
  expect(checks).toBeLessThanOrEqual(1 + (Date.now() - started) / 1000);
});

test('the check needs new disk space', async () => {
  const refusals = [];
  const rows = jest.spyOn(database, 'rows').mockImplementation(async (sql) => {
    await queryAt(server.environment.DATABASE_URL, `SET temp_file_limit = 0; ${sql}`).catch((error) => {
      refusals.push(error.code);
      throw error;
    });
  });
  // A limit on temporary files shows that one is written, and is itself no fault.
  expect(await writeProblem(database, 10_000).finally(() => rows.mockRestore())).toBeUndefined();
  expect(refusals).toEqual(['53400']);
});

test('it fails while the job loop is stuck', async () => {
  const jobs = server.app.get(JobLoopHealth);
  jobs.expect('claim jobs', 0);
  await ready(503, 'could not claim jobs').finally(() => jobs.progressed('claim jobs'));
});

test('it fails while the pool is exhausted, without waiting for it', async () => {
  let resolve;
  const promise = new Promise((open) => (resolve = open));
  const holders = Array.from({ length: 10 }, () => database.transaction(() => promise));
  await ready(503, 'all connections are busy').finally(resolve);
  await Promise.all(holders);
  expect(await writeProblem(database, 10_000)).toBeUndefined();
});

test('it fails while real writes meet a full disk', async () => {
  const form = await (await server.createTeam()).createForm();
  captureErrors(server, /No space left/);
  await server.sql(`
    CREATE FUNCTION no_space() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RAISE disk_full USING MESSAGE = 'No space left'; END $$;
    CREATE TRIGGER no_space BEFORE INSERT ON submissions EXECUTE FUNCTION no_space()`);
  expect((await send(form.endpoint, { json: { a: 1 } })).status).toBe(503);
  await ready(503, 'disk is full');
});

test('it fails while the database is read-only, and recovers', async () => {
  const name = new URL(server.environment.DATABASE_URL).pathname.slice(1);
  const admin = (sql) => queryAt(process.env.TEST_DATABASE_URL, sql);
  await admin(`ALTER DATABASE ${name} SET default_transaction_read_only = on`);
  await admin(`SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE datname = '${name}'`);
  await ready(503, 'read-only');
  await admin(`ALTER DATABASE ${name} RESET default_transaction_read_only`);
  await admin(`SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE datname = '${name}'`);
  await ready(200);
});
