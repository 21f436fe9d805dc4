import { CHAT_RULES, startChatService } from '../../support/chat-services.js';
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

it('disables a webhook that Discord no longer knows', async () => {
  const receiver = await startReceiver((_, response) => response.writeHead(404).end());
  const hook = await submitThrough('discord', receiver.url, { name: 'Ada' });
  await eventually(async () => expect((await team.get(hook)).body.data.active).toBe(false));
});
