import { Webhook } from 'standardwebhooks';
import { callMeBotPage, CHAT_RULES, startChatService } from '../../support/chat-services.js';
import { send } from '../../support/http.js';
import { startReceiver } from '../../support/receiver.js';
import { eventually } from '../../support/scratch.js';
import { startTestServer } from '../../support/server.js';

let server;
let team;
beforeAll(async () => {
  server = await startTestServer({ OUTBOUND_ALLOW: '127.0.0.1' });
  team = await server.createTeam();
});

async function submitThrough(provider, url, json) {
  const form = await team.createForm();
  const created = await team.post(`/forms/${form.id}/webhooks`, { provider, url });
  expect(created.status).toBe(201);
  expect((await send(`${server.url}/f/${form.public_id}`, { method: 'POST', json })).status).toBeLessThan(
    300,
  );
  return `/forms/${form.id}/webhooks/${created.body.data.id}`;
}

it.each(Object.keys(CHAT_RULES))(
  'delivers a long answer and 60 fields to %s, shortened',
  async (provider) => {
    const service = await startChatService(provider);
    const many = Object.fromEntries(Array.from({ length: 60 }, (_, index) => [`q${index}`, '<b>*yes*</b>']));
    const hook = await submitThrough(provider, service.url, {
      name: 'Ada @everyone',
      message: '😀'.repeat(5000),
      ...many,
    });
    await eventually(async () =>
      expect((await team.get(`${hook}/deliveries`)).body.data).toMatchObject([{ status: 'succeeded' }]),
    );
    expect(service.shown).toEqual([expect.stringMatching(/Ada @\u200Beveryone.*😀….*Shortened/s)]);
  },
);

it.each(['zapier', 'make'])('delivers flat keys to %s', async (provider) => {
  const receiver = await startReceiver();
  await submitThrough(provider, receiver.url, { id: 'mine', topics: ['a', 'b'] });
  await eventually(() => expect(receiver.requests).toHaveLength(1));
  expect(receiver.requests[0].body).toMatchObject({
    id: expect.stringMatching(/^evt_/),
    form_name: 'Contact',
    field_id: 'mine',
    field_topics: 'a, b',
  });
});

const logShows = (hook, delivery) =>
  eventually(async () => expect((await team.get(`${hook}/deliveries`)).body.data).toMatchObject([delivery]));

it.each([
  [203, 'APIKey is invalid. Please create a new one.', 'failed', 'the API key is invalid'],
  [203, 'Oops! Too many requests', 'failed', 'too many requests'],
  [200, 'Your Account is Paused', 'failed', 'the account is paused'],
  [200, 'Something new', 'failed', 'did not say'],
  [200, 'Message queued. You will receive it in a few seconds.', 'succeeded', null],
])("reads CallMeBot's %d %j, whatever the visitor wrote", async (code, verdict, status, cause) => {
  const { url } = await startReceiver((request, response) =>
    response.writeHead(code).end(callMeBotPage(request, verdict)),
  );
  const message = `Message queued. Too many requests ${'"'.repeat(640)}`;
  const hook = await submitThrough('whatsapp', `${url}/?phone=1&apikey=key`, {
    message,
    more: '"'.repeat(100),
  });
  await logShows(hook, { status, error: cause && expect.stringContaining(cause) });
});

it.each([
  ['slack', { 'retry-after': '0.4' }, ''],
  ['discord', {}, '{"retry_after": 0.4}'],
])('waits as long as %s asks, and uses no attempt', async (provider, headers, body) => {
  const times = [];
  const { url } = await startReceiver((_, response) =>
    times.push(Date.now()) === 1 ? response.writeHead(429, headers).end(body) : response.end('ok'),
  );
  await logShows(await submitThrough(provider, url, { name: 'Ada' }), {
    status: 'succeeded',
    attempts: 1,
    error: null,
  });
  expect(times).toHaveLength(2);
  expect(times[1] - times[0]).toBeGreaterThanOrEqual(400);
});

it('counts a 429 as an attempt when the pause is long, or the delivery has waited an hour', async () => {
  const asking = (seconds) =>
    startReceiver((_, response) => response.writeHead(429, { 'retry-after': seconds }).end());
  await logShows(await submitThrough('slack', (await asking('301')).url, { a: 1 }), {
    status: 'failed',
    attempts: 1,
  });
  const hook = await submitThrough('slack', (await asking('0.3')).url, { a: 1 });
  await logShows(hook, { status: 'pending', attempts: 0, error: expect.stringContaining('pause') });
  await server.sql(
    `UPDATE webhook_deliveries SET created_at = now() - interval '1 hour' WHERE status = 'pending'`,
  );
  await logShows(hook, { status: 'failed', attempts: 1 });
});

it("warns of a short key, and an own secret verifies in the library's raw format", async () => {
  const receiver = await startReceiver();
  const created = (await team.post('/webhooks', { url: receiver.url, secret: 'whsec_AAAA', active: false }))
    .body;
  expect(created.warnings).toEqual([expect.stringContaining('only 3 bytes')]);
  const path = `/webhooks/${created.data.id}`;
  expect((await team.put(path, { secret: 'x'.repeat(23) })).body.warnings).toHaveLength(1);
  const secret = 'a secret of my own, 24 b';
  expect((await team.put(path, { secret })).body).not.toHaveProperty('warnings');
  await team.post(`${path}/test`);
  const [{ text, headers }] = receiver.requests;
  expect(new Webhook(secret, { format: 'raw' }).verify(text, headers).type).toBe('submission.created');
});

it('disables a webhook that Discord no longer knows', async () => {
  const receiver = await startReceiver((_, response) => response.writeHead(404).end());
  const hook = await submitThrough('discord', receiver.url, { name: 'Ada' });
  await eventually(async () => expect((await team.get(hook)).body.data.active).toBe(false));
});
