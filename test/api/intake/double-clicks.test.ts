import { text } from 'node:stream/consumers';
import { setTimeout } from 'node:timers/promises';
import { PAGE_DOORS } from '../../support/doors.js';
import { BROWSER, formData, send } from '../../support/http.js';
import { serveOnLoopback } from '../../support/loopback.js';
import { mailsTo } from '../../support/mail.js';
import { startTestServer } from '../../support/server.js';
import { LOOPBACK_ONLY } from '../../support/webhooks.js';

let server, second, team;
beforeAll(async () => {
  const used = new Set();
  // The first use of a token is confirmed late, so that the refusal of its twin overtakes it.
  const provider = await serveOnLoopback(async (request, response) => {
    const token = new URLSearchParams(await text(request)).get('response');
    const success = !used.has(token);
    used.add(token);
    if (success) await setTimeout(200);
    response.end(JSON.stringify({ success }));
  });
  server = await startTestServer({ ...LOOPBACK_ONLY, TURNSTILE_VERIFY_URL: provider });
  second = await startTestServer(server.environment);
  team = await server.createTeam();
});

const ADA = { email: 'ada@example.com', message: 'Hello' };
const click = (form, fields = ADA, { headers, ...more } = {}) =>
  send(form.endpoint, { form: fields, headers: { ...BROWSER, ...headers }, ...more });
const onBothNodes = (form, post) =>
  Promise.all(
    [server, second, server, second].map(({ url }) =>
      post({ ...form, endpoint: `${url}/f/${form.public_id}` }),
    ),
  );
const statuses = (answers) => answers.map(({ status }) => status);
const letPass = async (form, seconds) => {
  const earlier = 'SET expires_at = expires_at - make_interval(secs => $1)';
  await server.sql(`UPDATE idempotency_keys ${earlier} WHERE form_id = $2`, [seconds, form.id]);
  await server.sql(`UPDATE captcha_marks ${earlier}`, [seconds]);
};

test.each(Object.entries(PAGE_DOORS))(
  '%s stores and mails simultaneous clicks on two nodes once',
  async (_, post) => {
    const owner = await server.createTeam();
    const form = await owner.createForm({
      schema: {
        fields: [
          { name: 'email', type: 'email' },
          { name: 'cv', type: 'file' },
        ],
      },
      notifications: { to: owner.user.email },
      redirect_url: 'https://example.com/thanks',
    });
    const multipart = formData([
      ['email', ADA.email],
      ['cv', new File(['My life'], 'cv.txt')],
    ]);
    const answers = await onBothNodes(form, (target) => post(target, { multipart, headers: BROWSER }));
    expect(answers.map(({ headers }) => headers.location)).toEqual(
      Array(4).fill('https://example.com/thanks'),
    );
    const stored = await owner.stored(form);
    expect(stored).toHaveLength(1);
    expect((await send(stored[0].files[0].signed_url)).text).toBe('My life');
    expect(await server.sql('SELECT id FROM stored_files WHERE submission_id IS NULL')).toEqual([]);
    expect(await mailsTo(server, owner.user.email)).toHaveLength(1);
  },
);

describe.each([null, 9])('with a quota of %s', (submissions_per_month) => {
  let owner;
  beforeAll(async () => (owner = await server.createTeam({ limits: { submissions_per_month } })));

  test('a repeat is merged for 10 seconds from the first post, and stored after that', async () => {
    const form = await owner.createForm();
    await click(form);
    await letPass(form, 7);
    expect((await click(form)).status).toBe(303);
    expect(await owner.stored(form)).toHaveLength(1);
    await letPass(form, 3);
    expect(statuses([await click(form), await click(form)])).toEqual([303, 303]);
    expect(await owner.stored(form)).toHaveLength(2);
  });

  test('a repeat of a deleted submission is stored', async () => {
    const form = await owner.createForm();
    await click(form);
    await owner.delete(`/forms/${form.id}/submissions/${(await owner.stored(form))[0].id}`);
    expect(statuses([await click(form), await click(form)])).toEqual([303, 303]);
    expect((await owner.stored(form)).map(({ payload }) => payload)).toEqual([ADA]);
  });
});

test('one captcha serves both clicks, on any node, but no later post', async () => {
  const form = await team.createForm({ spam: { captcha: { provider: 'turnstile', secret: 'secret' } } });
  const fields = { ...ADA, 'cf-turnstile-response': 'solved' };
  expect(statuses(await onBothNodes(form, (target) => click(target, fields)))).toEqual([303, 303, 303, 303]);
  await letPass(form, 10);
  expect((await click(form, fields)).status).toBe(422);
  expect(await team.stored(form)).toHaveLength(1);
});

const withFile = (content) => ({
  multipart: formData([
    ['email', ADA.email],
    ['cv', new File([content], 'cv.txt')],
  ]),
});
const twice = (fields, options) => [
  [fields, options],
  [fields, options],
];

test.each([
  ['an address in _replyto', 1, ...twice({ _replyto: ADA.email, vote: 'yes' })],
  ['an address under any name', 1, ...twice({ Kontakt: ' ada@example.com ' })],
  ['another answer', 2, [ADA], [{ ...ADA, message: 'Hello!' }]],
  ['another subject', 2, [{ ...ADA, _subject: 'A' }], [{ ...ADA, _subject: 'B' }]],
  ['another file', 2, [ADA, withFile('a')], [ADA, withFile('b')]],
  ['a honeypot that was emptied', 2, [{ ...ADA, _gotcha: 'x' }], [ADA]],
  ['another network address', 2, [ADA], [ADA, { localAddress: '127.0.0.2' }]],
  ['keys of their own', 2, [{ ...ADA, _idempotency_key: 'a' }], [{ ...ADA, _idempotency_key: 'b' }]],
  ['no address', 2, ...twice({ vote: '@ada', email: '' })],
  ["only the owner's address", 2, ...twice({ vote: 'yes', recipient: 'team@example.com' })],
  ['a script', 2, ...twice(ADA, { headers: { accept: '*/*' } })],
  ['a script that asks for HTML', 2, ...twice(ADA, { headers: { 'sec-fetch-dest': 'empty' } })],
  ['htmx', 2, ...twice(ADA, { headers: { 'hx-request': 'true' } })],
])('two posts with %s are stored as %d', async (_, rows, first, repeat) => {
  const form = await team.createForm();
  for (const post of [first, repeat]) expect((await click(form, ...post)).status).toBeLessThan(400);
  expect(await team.stored(form)).toHaveLength(rows);
});

test('posts with a token are never merged', async () => {
  const form = await team.createForm();
  const post = () => team.post(`/forms/${form.id}/submissions`, undefined, { form: ADA, headers: BROWSER });
  expect(statuses([await post(), await post()])).toEqual([201, 201]);
  expect(await team.stored(form)).toHaveLength(2);
});

test("what is kept shows no address, and cannot be worked out without the server's secret", async () => {
  const form = await team.createForm({ store_ip: false });
  await click(form);
  await click(form);
  const keys = await server.sql('SELECT * FROM idempotency_keys WHERE form_id = $1', [form.id]);
  expect(keys).toHaveLength(1);
  expect(JSON.stringify([keys, await team.stored(form).then(([{ metadata }]) => metadata)])).not.toMatch(
    /127\.0\.0\.1|ada@/,
  );

  const other = await startTestServer({ APP_SECRET: 'another secret altogether' });
  await click(await (await other.createTeam()).createForm({ public_id: form.public_id }));
  const [{ key_hash, body_hash }] = await other.sql('SELECT * FROM idempotency_keys');
  expect([key_hash === keys[0].key_hash, body_hash === keys[0].body_hash]).toEqual([false, false]);
});
