import { updateTeam } from '../../../src/cli/update-team.js';
import { UsageController } from '../../../src/plans/usage.controller.js';
import { ExportLimited } from '../../../src/rate-limits/caller-throttler.guard.js';
import { send } from '../../support/http.js';
import { cookieFor } from '../../support/members.js';
import { describeWithRedis, startRedis } from '../../support/redis.js';
import { eventually, pause } from '../../support/scratch.js';
import { startTestServer } from '../../support/server.js';

let server;
beforeAll(async () => (server = await startTestServer({ TRUST_PROXY: '1' })));

const post = (form, address = '192.0.2.1', node = server) =>
  send(`${node.url}/f/${form.public_id}`, { json: { a: 1 }, headers: { 'x-forwarded-for': address } });

async function formWith(limits, node = server) {
  const team = await node.createTeam({ limits });
  return { team, form: await team.createForm() };
}

async function statusesFrom(form, addresses) {
  const statuses = [];
  for (const address of addresses) statuses.push((await post(form, address)).status);
  return statuses;
}

function expectRefusal({ status, body, headers }, scope, limit, window_seconds) {
  const text = expect.any(String);
  expect([status, body]).toEqual([
    429,
    { error: 'rate_limited', scope, limit, window_seconds, message: text, tip: text, docs: text },
  ]);
  expect(headers).toMatchObject({ 'x-ratelimit-limit': `${limit}`, 'x-ratelimit-remaining': '0' });
  expect(headers['retry-after']).toMatch(/^[1-9]\d*$/);
  expect(Number(headers['retry-after'])).toBeLessThanOrEqual(window_seconds / limit);
  expect(Math.abs(headers['x-ratelimit-reset'] - Date.now() / 1000 - window_seconds)).toBeLessThan(30);
  expect(headers['access-control-expose-headers']).toContain('X-RateLimit-Reset');
}

test.each([
  ['ip_per_minute', 'ip', 60],
  ['ip_per_hour', 'ip', 3600],
  ['form_per_minute', 'form', 60],
])('%s refuses, and stores nothing more', async (name, scope, window) => {
  const { team, form } = await formWith({ [name]: 2 });
  expect((await post(form)).headers).toMatchObject({
    'x-ratelimit-limit': '2',
    'x-ratelimit-remaining': '1',
  });
  await post(form);
  expectRefusal(await post(form), scope, 2, window);
  expect(await team.stored(form)).toHaveLength(2);
});

test('posts by token count against the token alone', async () => {
  const { team, form } = await formWith({ token_per_minute: 3, ip_per_minute: 1, form_per_minute: 1 });
  const create = () => team.post(`/forms/${form.id}/submissions`, { a: 1 });
  expect([(await create()).status, (await create()).status]).toEqual([201, 201]);
  expectRefusal(await create(), 'token', 3, 60);
  expect((await post(form, '127.0.0.1')).status).toBe(200);
});

test('a refused export costs the token nothing', async () => {
  const { prototype } = UsageController;
  ExportLimited()(prototype, 'show', Object.getOwnPropertyDescriptor(prototype, 'show'));
  const team = await server.createTeam({ limits: { token_per_minute: 2, exports_per_minute: 1 } });
  expect((await team.get('/team/usage')).status).toBe(200);
  expectRefusal(await team.get('/team/usage'), 'export', 1, 60);
  expect([(await team.get('/me')).status, (await team.get('/me')).status]).toEqual([200, 429]);
});

test('waiting Retry-After is enough', async () => {
  const { form } = await formWith({ ip_per_minute: 60 });
  await Promise.all(Array.from({ length: 60 }, () => post(form)));
  let answer;
  do answer = await post(form);
  while (answer.status === 200);
  await pause(answer.headers['retry-after'] * 1000);
  expect((await post(form)).status).toBe(200);
});

test('a flooding address shuts out no other, and an IPv6 /64 is one address', async () => {
  const { form } = await formWith({ ip_per_minute: 1, form_per_minute: 3 });
  const flood = ['2001:db8::1', '2001:db8::2', '2001:DB8:0:0:ffff::1', '2001:db8::3'];
  expect(await statusesFrom(form, flood)).toEqual([200, 429, 429, 429]);
  expect(await statusesFrom(form, ['2001:db8:0:1::1', '192.0.2.9'])).toEqual([200, 200]);
});

describe('team update', () => {
  test('a running server follows, and the change is audited', async () => {
    const { team, form } = await formWith({ ip_per_hour: 1 });
    expect(await statusesFrom(form, ['192.0.2.1', '192.0.2.1'])).toEqual([200, 429]);
    const { json } = await updateTeam(server.runtime, { limit: ['ip_per_hour=', 'upload_mb=7'] }, team.id);
    expect(json.limits).toMatchObject({ ip_per_hour: 600, upload_mb: 7 });
    await eventually(async () => expect((await post(form)).status).toBe(200), 5000);
    await updateTeam(server.runtime, { plan: 'free' }, team.id);
    expect((await team.get('/me')).headers['x-ratelimit-limit']).toBe('30');
    const entries = `SELECT id FROM audit_entries WHERE team_id = $1 AND action = 'team.plan_changed'`;
    expect(await server.sql(entries, [team.id])).toHaveLength(2);
  });

  test.each([
    [{ plan: 'gold' }, /plan: Must be one of/],
    [{ plan: 'pro', limit: ['upload_mb=7'] }, /only on the scale plan/],
    [{ limit: ['upload_mb=7', 'constructor=1'] }, /one of these names/],
    [{ limit: ['ip_per_hour'] }, /NAME=VALUE/],
    [{ limit: ['ip_per_hour=0'] }, /whole number from 1/],
    [{ limit: ['ip_per_hour=1.5'] }, /whole number from 1/],
  ])('%j changes nothing', async (options, message) => {
    const { id } = await server.createTeam({ plan: 'scale' });
    await expect(updateTeam(server.runtime, options, id)).rejects.toThrow(message);
    expect(await server.sql('SELECT plan, limit_overrides FROM teams WHERE id = $1', [id])).toEqual([
      { plan: 'scale', limit_overrides: {} },
    ]);
  });
});

describeWithRedis('two nodes', () => {
  test('200 posts at once get what the bucket holds, and without Redis each node still limits', async () => {
    const redis = await startRedis();
    const first = await startTestServer({ REDIS_URL: redis.url, ROLE: 'api' });
    const nodes = [first, await startTestServer(first.environment)];
    const { team, form } = await formWith({ ip_per_hour: 20 }, first);
    const admitted = async (length) => {
      const answers = await Promise.all(
        Array.from({ length }, (_, n) => post(form, undefined, nodes[n % 2])),
      );
      expect(new Set(answers.map(({ status }) => status))).toEqual(new Set([200, 429]));
      return answers.filter(({ status }) => status === 200).length;
    };
    expect(await admitted(200)).toBe(20);
    await redis.stop();
    expect(await admitted(60)).toBe(40);
    expect(await team.stored(form)).toHaveLength(60);
  });
});

test("a user's sessions share one bucket in a team, apart from tokens and other teams", async () => {
  const limits = { token_per_minute: 1 };
  const team = await server.createTeam({ limits });
  const other = await server.createTeam({ limits, owner: team.user.email });
  const inNewSession = async ({ id }) =>
    server.api(undefined, { ...(await cookieFor(server, team.user)), 'x-team-id': id }).get('/me');
  expect((await inNewSession(team)).status).toBe(200);
  expect(await inNewSession(team)).toMatchObject({ status: 429, body: { scope: 'token', limit: 1 } });
  expect([(await inNewSession(other)).status, (await team.get('/me')).status]).toEqual([200, 200]);
});
