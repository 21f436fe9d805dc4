import { send } from '../support/http.js';
import { eventually, queryAt } from '../support/scratch.js';
import { startTestServer } from '../support/server.js';
import { hookedForm, LOOPBACK_ONLY } from '../support/webhooks.js';

const METRICS_TOKEN = 'the-token-of-the-scraper';

async function scrape({ url }) {
  const answer = await send(`${url}/metrics`, { token: METRICS_TOKEN });
  expect(answer.status).toBe(200);
  const samples = [...answer.text.matchAll(/^(?:formhold_)?(\w\S*) (\S+)$/gm)];
  return Object.fromEntries(samples.map(([, name, value]) => [name, Number(value)]));
}

describe('metrics', () => {
  let api;
  let worker;
  beforeAll(async () => {
    api = await startTestServer({
      ...LOOPBACK_ONLY,
      METRICS_TOKEN,
      ROLE: 'api',
      WEBHOOK_RETRY_SCHEDULE: '1s',
    });
    worker = await startTestServer({ ...api.environment, ROLE: 'worker', PUBLIC_URL: api.url });
  });

  it('are not there without the setting', async () => {
    const plain = await startTestServer({ ...api.environment, METRICS_TOKEN: '' });
    expect((await send(`${plain.url}/metrics`, { token: METRICS_TOKEN })).status).toBe(404);
    await plain.stop();
  });

  it('need their own token', async () => {
    for (const token of [undefined, `${METRICS_TOKEN}x`, (await api.createTeam()).token]) {
      const answer = await send(`${api.url}/metrics`, { token });
      expect([answer.status, answer.body.error]).toEqual([401, 'unauthorized']);
    }
    expect((await scrape(worker)).process_resident_memory_bytes).toBeGreaterThan(0);
  });

  it('count intake, and time requests by pattern', async () => {
    const form = await (await api.createTeam()).createForm();
    const post = (json, headers) => send(`${api.url}/f/${form.public_id}`, { json, headers });
    await post({ message: 'Hello' }, { 'idempotency-key': 'one' });
    await post({ message: 'Hello' }, { 'idempotency-key': 'one' });
    await post({ message: 'Hello', _gotcha: 'a bot' });
    await send(`${api.url}/f/no-such-form`, { json: { message: 'Hello' } });
    await send(`${api.url}/no-such-path`);

    const samples = await scrape(api);
    expect(samples).toMatchObject({
      'intake_total{outcome="accepted"}': 1,
      'intake_total{outcome="repeated"}': 1,
      'intake_total{outcome="spam"}': 1,
      'intake_total{outcome="refused"}': 1,
      'intake_total{outcome="failed"}': 0,
      'http_request_duration_seconds_count{method="POST",route="/f/:public_id",status="2xx"}': 3,
    });
    expect(Object.keys(samples).join()).not.toMatch(new RegExp(`no-such|${form.public_id}`));
  });

  it('count deliveries on the worker', async () => {
    let calls = 0;
    const { team, form, submit } = await hookedForm(api, {}, (_, response) =>
      response.writeHead(++calls === 1 ? 500 : 200).end(),
    );
    await team.patch(`/forms/${form.id}`, { notifications: { to: [team.user.email] } });
    await submit();
    await eventually(async () =>
      expect(await scrape(worker)).toMatchObject({
        'deliveries_total{channel="webhook",outcome="failed"}': 1,
        'deliveries_total{channel="webhook",outcome="succeeded"}': 1,
        'deliveries_total{channel="mail",outcome="succeeded"}': 1,
      }),
    );
  });

  it('sum the backlog by kind, up to the cap of a lane', async () => {
    await worker.stop();
    await api.sql(`
      INSERT INTO jobs (lane, data, due_at)
      SELECT lane, '{}', now() + wait::interval
      FROM (VALUES ('form-mail a', '-1 hour', 50005), ('form-mail b', '-1 minute', 2), ('form-mail b', '1 hour', 3))
        AS wanted (lane, wait, count), generate_series(1, count)`);
    await api.sql(`UPDATE jobs SET faults = 1, fault = 'Error', failing_since = now() - interval '1 hour'
      WHERE lane LIKE 'form-mail%' AND due_at > now()`);
    const samples = await scrape(api);
    expect(samples).toMatchObject({
      database_up: 1,
      'jobs_due{kind="form-mail"}': 50_002,
      'jobs_later{kind="form-mail"}': 3,
      'jobs_due{kind="mail"}': 0,
      'jobs_failing{kind="form-mail"}': 3,
      'jobs_failing{kind="mail"}': 0,
    });
    expect(samples['jobs_oldest_due_seconds{kind="form-mail"}']).toBeGreaterThanOrEqual(3600);
  });

  it('answer while the database is away', async () => {
    const url = new URL(api.environment.DATABASE_URL);
    const name = url.pathname.slice(1);
    const admin = (sql, parameters) => queryAt(new URL('/postgres', url).href, sql, parameters);
    await admin(`ALTER DATABASE "${name}" ALLOW_CONNECTIONS false`);
    await admin('SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE datname = $1', [name]);
    const away = await scrape(api).finally(() => admin(`ALTER DATABASE "${name}" ALLOW_CONNECTIONS true`));
    expect(away).toMatchObject({ database_up: 0, 'intake_total{outcome="spam"}': 1 });
    expect(Object.keys(away).filter((sample) => sample.startsWith('jobs_'))).toEqual([]);
    expect((await scrape(api)).database_up).toBe(1);
  });
});
