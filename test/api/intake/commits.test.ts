import { GroupCommit } from '../../../src/platform/database/group-commit.js';
import { formData, send } from '../../support/http.js';
import { captureErrors } from '../../support/logged-errors.js';
import { eventually, queryAt } from '../../support/scratch.js';
import { startTestServer } from '../../support/server.js';

let server, team;
beforeAll(async () => {
  server = await startTestServer();
  team = await server.createTeam();
});

const times = (count, make) => Promise.all(Array.from({ length: count }, (_, n) => make(n)));

describe('idempotency keys', () => {
  const keyed = (form, key, request) =>
    send(form.endpoint, { ...request, headers: { 'idempotency-key': key } });

  test('a repeat gets the first answer, by header or field and in any encoding', async () => {
    const form = await team.createForm();
    const first = await keyed(form, 'k', { json: { a: '1', b: '2' } });
    const byField = await send(form.endpoint, {
      multipart: formData([
        ['b', '2'],
        ['a', '1'],
        ['_idempotency_key', 'k'],
      ]),
    });
    await team.put(`/forms/${form.id}`, { status: 'closed', redirect_url: 'https://example.com/' });
    const afterClosing = await keyed(form, 'k', { form: 'a=1&b=2' });
    expect([byField.body, afterClosing.body]).toEqual([first.body, first.body]);
    expect(await team.stored(form)).toHaveLength(1);
  });

  test('simultaneous repeats on two nodes store one submission', async () => {
    const nodes = [server, await startTestServer(server.environment)];
    const form = await team.createForm();
    const answers = await times(40, (n) =>
      keyed({ endpoint: `${nodes[n % 2].url}/f/${form.public_id}` }, `k${n >> 3}`, { json: { a: n >> 3 } }),
    );
    expect(answers.map(({ status }) => status)).toEqual(Array(40).fill(200));
    const stored = (await team.stored(form)).map(({ id }) => id);
    expect(stored).toHaveLength(5);
    expect(new Set(answers.map(({ body }) => body.id))).toEqual(new Set(stored));
  });

  test('another body is a 409, but not on another form or after 24 hours', async () => {
    const [form, other] = [await team.createForm(), await team.createForm()];
    await keyed(form, 'k', { json: { a: 1 } });
    expect(await keyed(form, 'k', { json: { a: 2 } })).toMatchObject({
      status: 409,
      body: { error: 'idempotency_conflict' },
    });
    expect(await team.stored(form)).toHaveLength(1);
    expect((await keyed(other, 'k', { json: { a: 2 } })).status).toBe(200);
    await server.sql(
      `UPDATE idempotency_keys SET expires_at = expires_at - interval '24 hours' WHERE form_id = $1`,
      [form.id],
    );
    expect((await keyed(form, 'k', { json: { a: 2 } })).status).toBe(200);
    expect(await team.stored(form)).toHaveLength(2);
  });

  test('a refusal does not use up the key, and an overlong key is refused', async () => {
    const form = await team.createForm();
    expect((await keyed(form, 'k', { json: {} })).status).toBe(400);
    expect((await keyed(form, 'k', { json: { a: 1 } })).status).toBe(200);
    expect((await keyed(form, 'k'.repeat(256), { json: { a: 1 } })).body.message).toContain('255');
  });
});

describe('grouped commits', () => {
  test('simultaneous posts share transactions', async () => {
    const form = await team.createForm();
    await times(50, (n) => send(form.endpoint, { json: { n } }));
    const [{ rows, commits }] = await server.sql(
      'SELECT count(*) AS rows, count(DISTINCT xmin::text) AS commits FROM submissions WHERE form_id = $1',
      [form.id],
    );
    expect(rows).toBe(50);
    expect(commits).toBeLessThan(50);
  });

  test('a row that the database refuses does not fail its neighbours', async () => {
    const [form, gone] = [await team.createForm(), await team.createForm()];
    await send(gone.endpoint, { json: { warms: 'the cache' } });
    await server.sql('DELETE FROM forms WHERE id = $1', [gone.id]);
    const answers = await times(40, (n) => send((n % 5 ? form : gone).endpoint, { json: { n } }));
    expect(answers.map(({ status }) => status)).toEqual(answers.map((_, n) => (n % 5 ? 200 : 404)));
    expect(await team.stored(form)).toHaveLength(32);
  });

  test('what has waited too long behind a stalled write gets a 503, and is not written', async () => {
    const [groups, clock] = [[], jest.spyOn(Date, 'now')];
    const commits = new GroupCommit(async (items) => groups.push(items) && items);
    const adding = Promise.allSettled([1, 2].map((item) => commits.add(item)));
    clock.mockReturnValue(Date.now() + 16_000);
    const results = await adding.finally(() => clock.mockRestore());
    expect([groups, results[1].reason.status]).toEqual([[[1]], 503]);
  });

  test.each([
    ['items', { queueItems: 2, queueBytes: 99 }],
    ['bytes', { queueItems: 99, queueBytes: 2 }],
  ])('past its bound in %s, the queue answers 503 and keeps what it holds', async (_, bounds) => {
    const groups = [];
    const write = async (items) => groups.push(items) && items;
    const commits = new GroupCommit(write, { groupItems: 9, groupBytes: 9, ...bounds });
    const results = await Promise.allSettled([1, 2, 3, 4].map((item) => commits.add(item, 1)));
    expect(groups).toEqual([[1], [2, 3]]);
    expect(results[3].reason).toMatchObject({ status: 503, headers: { 'Retry-After': '2' } });
  });
});

test('while the database is away clients get 503, and the server recovers by itself', async () => {
  const form = await team.createForm();
  const logged = captureErrors(server, /not currently accepting connections|terminat/i);
  const name = new URL(server.environment.DATABASE_URL).pathname.slice(1);
  const admin = (sql) => queryAt(process.env.TEST_DATABASE_URL, sql);
  await admin(`ALTER DATABASE ${name} ALLOW_CONNECTIONS false`);
  await admin(`SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE datname = '${name}'`);
  for (const answer of [
    await send(form.endpoint, { json: { a: 1 } }),
    await team.get('/forms'),
    await send(`${server.url}/health/ready`),
  ]) {
    expect(answer).toMatchObject({
      status: 503,
      headers: { 'retry-after': '2' },
      body: { error: 'unavailable' },
    });
  }
  expect((await send(`${server.url}/health/live`)).status).toBe(200);
  expect(logged).toContain('A request failed');

  await admin(`ALTER DATABASE ${name} ALLOW_CONNECTIONS true`);
  await eventually(async () => expect((await send(form.endpoint, { json: { a: 2 } })).status).toBe(200));
  expect((await team.stored(form)).map(({ payload }) => payload)).toEqual([{ a: 2 }]);
});
