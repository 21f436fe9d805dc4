import { Webhook } from 'standardwebhooks';
import { signatureHeaders } from '../../../src/webhooks/signing.js';
import { startTestServer } from '../../support/server.js';
import { hookedForm, LOOPBACK_ONLY } from '../../support/webhooks.js';

let server;
beforeAll(async () => {
  server = await startTestServer(LOOPBACK_ONLY);
});

test('secrets are shown once, and are in no table', async () => {
  const { team, path, secret, url, hook } = await hookedForm(server, {
    config: { headers: { 'X-Key': 'header-value' } },
  });
  expect(hook).toMatchObject({ url, provider: 'webhook', active: true, secret_last4: secret.slice(-4) });
  const changed = await team.put(path, { label: 'CRM', config: { signature_header: 'X-Sig' } });
  expect(changed.body).toEqual({
    data: { ...hook, label: 'CRM', config: { headers: ['X-Key'], signature_header: 'X-Sig' } },
  });
  const audit = (await team.get('/audit-log')).text;
  expect(audit).toContain('webhook.created');
  const stored = JSON.stringify(await server.sql('SELECT * FROM webhooks'));
  for (const hidden of [secret, 'header-value', 'private-path']) expect(audit + stored).not.toContain(hidden);
  expect(
    (await team.put(path, { config: { headers: null, signature_header: null } })).body.data.config,
  ).toEqual({});
  await team.delete(path);
  expect((await team.get(path)).status).toBe(404);
});

test('abilities hide the URL and the bodies', async () => {
  const { team, path, url, submit, logShows } = await hookedForm(server);
  await submit();
  await logShows('succeeded');
  const reader = await team.mint({ abilities: ['webhooks:read'] });
  const writer = await team.mint({ abilities: ['webhooks:write'] });
  const hidden = { http_status: 200, request_body: null, response_body: null };
  expect((await reader.get(path)).body.data.url).toBe(new URL(url).host);
  expect((await reader.get(`${path}/deliveries`)).body.data).toMatchObject([hidden]);
  expect((await writer.post(`${path}/test`)).body.data).toMatchObject(hidden);
});

test('bad settings are refused by name, and change nothing', async () => {
  const { team, form, path, url, hook } = await hookedForm(server);
  const headers = (given) => ({ config: { headers: given } });
  for (const [settings, key] of [
    [{ url: 'nonsense' }, 'url'],
    [{ url: url.replace('http', 'ftp') }, 'url'],
    [{ provider: 'pigeon' }, 'provider'],
    [{ events: [] }, 'events'],
    [{ secret: 'short' }, 'secret'],
    [{ secret: 'whsec_not base64' }, 'secret'],
    [{ form_ids: [form.id] }, 'form_ids'],
    [{ config: { signature_header: 'Webhook-Id' } }, 'config.signature_header'],
    [headers({ 'Transfer-Encoding': 'chunked' }), 'config.headers.Transfer-Encoding'],
    [headers({ 'x-formhold-event': 'x' }), 'config.headers.x-formhold-event'],
    [headers({ A: 'one\r\ntwo' }), 'config.headers.A'],
    [headers({ A: '1', a: '2' }), 'config.headers.a'],
  ]) {
    for (const { status, body } of [
      await team.put(path, settings),
      await team.post(`/forms/${form.id}/webhooks`, { url, ...settings }),
    ])
      expect([status, Object.keys(body.errors ?? {})]).toEqual([400, [key]]);
  }
  const foreign = await (await server.createTeam()).createForm();
  expect((await team.post('/webhooks', { url, form_ids: [foreign.id] })).status).toBe(400);
  expect((await team.get(`/forms/${form.id}/webhooks`)).body.data).toEqual([hook]);
  expect((await team.get(`/webhooks/${hook.id}`)).status).toBe(404);
});

test('a private address needs OUTBOUND_ALLOW, and the free plan has no webhooks', async () => {
  const { url } = await hookedForm(server);
  const strict = await (await startTestServer()).createTeam();
  expect((await strict.post('/webhooks', { url })).body.errors).toHaveProperty('url');
  const free = await server.createTeam({ plan: 'free' });
  expect((await free.post('/webhooks', { url })).body.error).toBe('plan_required');
});

test("a secret and signature header of one's own are used", async () => {
  const secret = 'my own sécret';
  const { team, path, receiver } = await hookedForm(server, {
    secret,
    config: { signature_header: 'X-Sig' },
  });
  await team.post(`${path}/test`);
  const [{ text, headers }] = receiver.requests;
  expect(new Webhook(Buffer.from(secret).toString('base64')).verify(text, headers)).toHaveProperty('id');
  expect(headers['x-sig']).toMatch(/^sha256=[0-9a-f]{64}$/);
  expect(headers).not.toHaveProperty('x-formhold-signature');
});

test('the old secret stops signing when its time is up', () => {
  const signatures = (until) =>
    signatureHeaders({ secret: 'new', previous: { secret: 'old', until } }, 'evt_1', '{}')[
      'webhook-signature'
    ].split(' ');
  expect([signatures(Date.now() + 60_000).length, signatures(Date.now() - 1).length]).toEqual([2, 1]);
});

test('samples have the keys of real events', async () => {
  const { team, form, receiver, submit, logShows } = await hookedForm(server);
  await submit();
  await logShows('succeeded');
  const keys = (event) =>
    [event, event.data, event.data.form, event.data.submission, event.data.fields[0]].map(Object.keys);
  for (const base of ['', `/forms/${form.id}`])
    expect(keys((await team.get(`${base}/webhooks/sample`)).body.data[0])).toEqual(
      keys(receiver.requests[0].body),
    );
});

test('tests and hooks are bounded', async () => {
  const { team, path, url, receiver } = await hookedForm(server);
  const tests = await Promise.all(Array.from({ length: 14 }, () => team.post(`${path}/test`)));
  expect(new Set(tests.map(({ status }) => status))).toEqual(new Set([200, 429]));
  expect(receiver.requests).toHaveLength(tests.filter(({ status }) => status === 200).length);
  const made = await Promise.all(Array.from({ length: 26 }, () => team.post('/webhooks', { url })));
  expect(made.map(({ body }) => body.error).filter(Boolean)).toEqual(['too_many_webhooks']);
  // The limit is the host's, so further hooks buy no further tests.
  const others = made.flatMap(({ body }) => body.data?.id ?? []);
  const more = await Promise.all(others.map((id) => team.post(`/webhooks/${id}/test`)));
  expect(more.map(({ status }) => status)).toContain(429);
});

test("a submission's deliveries hide team-wide hooks from a form-limited token", async () => {
  const { team, form, hook, url, submit, logShows } = await hookedForm(server, { label: 'CRM' });
  const wide = (await team.post('/webhooks', { url })).body.data;
  await submit();
  await logShows('succeeded');
  const { id } = (await submit()).body;
  await logShows('succeeded', 'succeeded');
  const path = `/forms/${form.id}/submissions/${id}/deliveries`;
  const all = await team.get(path);
  expect(all.body.data.map(({ webhook }) => webhook.id).sort()).toEqual([hook.id, wide.id].sort());
  expect(all.text).not.toContain('private-path');
  const limited = await team.mint({ abilities: ['webhooks:read', 'submissions:read'], form_ids: [form.id] });
  expect((await limited.get(path)).body).toMatchObject({
    data: [{ status: 'succeeded', attempts: 1, webhook: { id: hook.id, label: 'CRM' } }],
    meta: { total: 1 },
  });
  const other = await team.createForm();
  expect((await team.get(path.replace(form.id, other.id))).status).toBe(404);
});
