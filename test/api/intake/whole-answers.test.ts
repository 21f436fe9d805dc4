import { PUBLIC_DOORS } from '../../support/doors.js';
import { BROWSER, formData, send } from '../../support/http.js';
import { jobsDone, startSmtpServer } from '../../support/mail.js';
import { startReceiver } from '../../support/receiver.js';
import { startTestServer } from '../../support/server.js';
import { storedObjects } from '../../support/stored-exports.js';
import { LOOPBACK_ONLY } from '../../support/webhooks.js';

let server, smtp, team;
beforeAll(async () => {
  smtp = await startSmtpServer();
  server = await startTestServer({ ...LOOPBACK_ONLY, SMTP_URL: smtp.url });
  team = await server.createTeam();
});
beforeEach(() => (smtp.mails = []));

const email = 'visitor@example.com';
const schemaOf = (...fields) => ({ fields });
const PHONE = schemaOf({ name: 'phone', type: 'tel', label: 'Phone' });
const keeping = (settings) => team.createForm({ schema: PHONE, unknown_fields: 'keep', ...settings });
const newest = async (form) => (await team.stored(form))[0];
const found = async (form, q) =>
  (await team.get(`/forms/${form.id}/submissions?q=${encodeURIComponent(q)}`)).body.data.length;
const mails = () => jobsDone(server).then(() => smtp.mails);

describe.each(Object.entries(PUBLIC_DOORS))('%s', (_, post) => {
  test('keeps what the schema lacks, in the posted order', async () => {
    const form = await keeping();
    const answer = await post(form, { form: 'name=Ada&phone=555+0100&2=two&blank=&message=Hi&tag=a&tag=b' });
    expect([answer.status, answer.body?.ignored_fields]).toEqual([200, undefined]);
    const { text, body } = await team.get(`/forms/${form.id}/submissions`);
    expect(text).toContain('"extra_fields":{"name":"Ada","2":"two","message":"Hi","tag":["a","b"]}');
    expect(body.data).toMatchObject([{ payload: { phone: '555 0100' }, ignored_fields: [], reply_to: null }]);
  });

  test('drops it by default, and names what had an answer', async () => {
    const form = await team.createForm({ schema: PHONE });
    expect(form.unknown_fields).toBe('drop');
    const { body } = await post(form, { json: { phone: '555 0100', name: 'Ada', blank: '' } });
    expect(body.ignored_fields).toEqual(['name', 'blank']);
    const { extra_fields, ignored_fields } = await newest(form);
    expect([extra_fields, ignored_fields]).toEqual([{}, ['name']]);
    expect([await found(form, 'Ada'), await found(form, 'name')]).toEqual([0, 1]);
  });

  test.each([[null], [PHONE]])('takes a newsletter box that has only _replyto, under %j', async (schema) => {
    const form = await team.createForm({ schema });
    expect((await post(form, { json: { _replyto: email } })).status).toBe(200);
    const { payload, reply_to, status } = await newest(form);
    expect([payload, reply_to, status]).toEqual([{}, email, 'processed']);
    expect(await found(form, email)).toBe(1);
  });
});

test.each(['email', '_replyto'])(
  'the address in %s loses its invisible marks, without a schema',
  async (name) => {
    const form = await team.createForm();
    await send(form.endpoint, { form: { [name]: `\u200b${email}\u202c` } });
    expect((await newest(form)).reply_to).toBe(email);
  },
);

test('honeypots, fields that a condition hides and unknown files are never kept', async () => {
  const fields = [
    { name: 'country' },
    { name: 'state', visible_if: { field: 'country', value: 'USA' } },
    { name: 'website', honeypot: true },
  ];
  const form = await keeping({ schema: { fields }, spam: { honeypot_fields: ['fax'] } });
  const traps = { website: 'trap', fax: 'trap', _gotcha: 'trap', _fh_hp: 'trap' };
  const parts = { country: 'Peru', state: 'Ohio', ...traps, cv: new File(['My CV'], 'cv.txt'), note: 'Hi' };
  await send(form.endpoint, { multipart: formData(Object.entries(parts)) });
  const { payload, extra_fields, ignored_fields, files } = await newest(form);
  expect([payload, extra_fields, files]).toEqual([{ country: 'Peru' }, { note: 'Hi' }, []]);
  expect(ignored_fields).toEqual(['state', 'cv']);
  expect(storedObjects(server)).toEqual([]);
});

test.each(['keep', 'drop'])(
  'a snippet of version 1 loses no field that was added since (%s)',
  async (unknown_fields) => {
    const form = await team.createForm({ schema: PHONE, unknown_fields });
    const action = /action="([^"]+)"/.exec((await team.get(`/forms/${form.id}/snippet`)).body.data.code)[1];
    const added = [{ name: 'company' }, { name: 'trap', honeypot: true }];
    await team.put(`/forms/${form.id}`, { schema: schemaOf(...PHONE.fields, ...added) });
    await send(action, { form: { phone: '555 0100', company: 'Acme', trap: 'x' }, headers: BROWSER });
    const { version, extra_fields } = await newest(form);
    expect([version, extra_fields]).toEqual([1, { company: 'Acme' }]);
  },
);

test('a post with only unknown fields is stored under keep, and refused with that cause under drop', async () => {
  const json = { name: 'Ada', message: 'Hi' };
  const kept = await keeping();
  await send(kept.endpoint, { json });
  expect(await newest(kept)).toMatchObject({ extra_fields: json });

  const cause = 'only fields that this form does not know: "name", "message"';
  const form = await team.createForm({ schema: PHONE });
  const { status, body } = await send(form.endpoint, { json });
  expect([status, body.ignored_fields]).toEqual([400, ['name', 'message']]);
  expect(body.message).toContain(cause);
  expect(body.message + body.tip).not.toMatch(/empty/i);
  expect((await send(form.endpoint, { json: { name: '' } })).body.message).toContain('is empty');

  await team.put(`/forms/${form.id}`, { schema: schemaOf({ name: 'phone', required: true }) });
  expect(await send(form.endpoint, { json })).toMatchObject({
    status: 422,
    body: { tip: expect.stringContaining(cause) },
  });
  expect(await team.stored(form)).toEqual([]);
});

test('a mistyped _replyto is kept beside other answers, and refused when it is all there is', async () => {
  const form = await team.createForm();
  expect(await send(form.endpoint, { json: { _replyto: 'visitor@example' } })).toMatchObject({
    status: 422,
    body: { errors: { _replyto: [expect.stringContaining('email address')] } },
  });
  await send(form.endpoint, { json: { _replyto: 'visitor@example', message: 'Hi' } });
  expect(await team.stored(form)).toMatchObject([
    { payload: { message: 'Hi' }, reply_to: null, extra_fields: { _replyto: 'visitor@example' } },
  ]);
});

test('a second _replyto is kept too', async () => {
  const form = await team.createForm();
  await send(form.endpoint, { form: `_replyto=${email}&_replyto=ben@example.com` });
  expect(await newest(form)).toMatchObject({
    reply_to: email,
    extra_fields: { _replyto: [email, 'ben@example.com'] },
  });
});

test('a post to an older version keeps no field that the newest hides', async () => {
  const form = await keeping();
  const added = [{ name: 'country' }, { name: 'state', visible_if: { field: 'country', value: 'USA' } }];
  await team.put(`/forms/${form.id}`, { schema: schemaOf(...added) });
  for (const country of ['Peru', 'USA'])
    await send(form.versioned_endpoint, { json: { country, state: 'Ohio' } });
  expect(
    (await team.stored(form)).map(({ extra_fields, ignored_fields }) => [extra_fields, ignored_fields]),
  ).toEqual([
    [{ country: 'USA', state: 'Ohio' }, []],
    [{ country: 'Peru' }, ['state']],
  ]);
});

test('spam rules read kept fields too', async () => {
  const form = await keeping({ spam: { rules: [{ type: 'word', value: 'casino' }] } });
  await send(form.endpoint, { json: { phone: '555 0100', note: 'Our casino' } });
  expect((await newest(form)).status).toBe('spam');
});

test('mail, webhooks, the JSON export and erasure all get the whole submission', async () => {
  const receiver = await startReceiver();
  const form = await keeping({ notifications: { to: 'team@example.com', subject: 'From {{name}}' } });
  for (const provider of ['webhook', 'zapier', 'slack'])
    await team.post(`/forms/${form.id}/webhooks`, { url: `${receiver.url}/${provider}`, provider });
  const address = 'only-here@example.com';
  const parts = { phone: '555 0100', name: 'Ada <b>', _replyto: address, cv: new File(['x'], 'cv.txt') };
  const { id } = (await send(form.endpoint, { multipart: formData(Object.entries(parts)) })).body;

  const [mail] = await mails();
  expect([mail.subject, mail.replyTo.text]).toEqual(['From Ada <b>', address]);
  expect(mail.text).toContain(
    `Phone: 555 0100\n\nname: Ada <b>\n\nReply to: ${address}\n\nSent, but not stored: cv`,
  );
  expect(mail.text).toContain(`${server.url}/app/forms/${form.id}/inbox?open=${id}&team=${team.id}`);
  expect(mail.html).toContain('Ada &lt;b>');

  const whole = { extra_fields: { name: 'Ada <b>' }, ignored_fields: ['cv'], reply_to: address };
  const bodyOf = (provider) => receiver.requests.find(({ url }) => url === `/${provider}`);
  expect(bodyOf('webhook').body.data.submission).toMatchObject(whole);
  expect(bodyOf('zapier').body).toMatchObject({
    field_name: 'Ada <b>',
    ignored_fields: 'cv',
    reply_to: address,
  });
  expect(bodyOf('slack').text).toMatch(/Ada &lt;b&gt;[^]*only-here@example.com[^]*not stored/);
  const exported = await team.get(`/forms/${form.id}/submissions/export?format=json`);
  expect(exported.body.submissions).toMatchObject([whole]);

  await send(form.endpoint, { json: { note: `Write to ${address}` } });
  expect((await team.post('/erasures', { email: address })).body.data).toEqual({ submissions: 2 });
  expect(await team.stored(form)).toEqual([]);
});

test('one submission is shown by the words of its own version', async () => {
  const place = (label, option) => ({
    name: 'place',
    type: 'radio',
    label,
    options: [{ value: 'Option 2', label: option }],
  });
  const form = await keeping({
    schema: schemaOf(place('Where?', 'Remote'), { name: 'ok', type: 'boolean' }),
  });
  const { id } = (await send(form.endpoint, { json: { place: 'Option 2', ok: true, note: 'Hi' } })).body;
  await team.put(`/forms/${form.id}`, { schema: schemaOf(place('Never where?', 'Office')) });
  expect((await team.get(`/forms/${form.id}/submissions/${id}`)).body.answers).toEqual([
    { name: 'place', label: 'Where?', text: 'Remote' },
    { name: 'ok', label: 'ok', text: 'Yes' },
    { name: 'note', label: 'note', text: 'Hi' },
  ]);
});

describe('GET /forms/{form}/fields', () => {
  const fieldsOf = async (form, query = '') =>
    (await team.get(`/forms/${form.id}/fields${query}`)).body.data.map(({ name, type }) => `${name}:${type}`);

  test('gives types under which the same posts are stored as before', async () => {
    const form = await team.createForm();
    expect(await fieldsOf(form)).toEqual([]);
    const posts = [
      { name: 'Ada', email, zip: '01234', message: 'Hi', contact: email, seats: 2, ok: true, blank: '' },
      {
        message: 'One\ntwo',
        email: '',
        contact: '555 0100',
        tags: ['a'],
        nested: { a: 1 },
        _replyto: 'oops',
      },
    ];
    for (const json of posts) await send(form.endpoint, { json });
    await send(form.endpoint, { multipart: formData([['cv', new File(['x'], 'cv.txt')]]) });
    await send(form.endpoint, { json: { from_a_robot: 'x', _gotcha: 'x' } });
    expect(await fieldsOf(form)).toEqual([
      ...[
        'name:text',
        'email:email',
        'zip:text',
        'message:textarea',
        'contact:text',
        'seats:number',
        'ok:boolean',
      ],
      ...['blank:text', 'tags:checkbox', 'nested:object', 'cv:file'],
    ]);
    expect(await fieldsOf(form, '?unknown=true')).toEqual([]);
  });

  test('names what was dropped, until the schema has it', async () => {
    const form = await team.createForm({ schema: schemaOf(...PHONE.fields, { name: 'removed' }) });
    const parts = { phone: '555 0100', removed: 'x', email, cv: new File(['x'], 'cv.txt') };
    await send(form.endpoint, { multipart: formData(Object.entries(parts)) });
    await team.put(`/forms/${form.id}`, { schema: PHONE });
    expect(await fieldsOf(form)).toEqual(['phone:tel', 'removed:text', 'email:email', 'cv:file']);
    expect(await fieldsOf(form, '?unknown=true')).toEqual(['email:email', 'cv:file']);
    await team.put(`/forms/${form.id}`, { schema: schemaOf({ name: 'email' }) });
    expect(await fieldsOf(form, '?unknown=true')).toEqual(['cv:file']);
  });
});

describe('the autoresponse', () => {
  test.each([
    [{ to: ['team@example.com', 'second@example.com'] }, undefined, 'team@example.com'],
    [{ to: 'team@example.com' }, 'Help@example.com', 'help@example.com'],
    [{ bcc: 'hidden@example.com' }, undefined, undefined],
  ])(
    'with the recipients %j and reply_to %s has the Reply-To %s',
    async (notifications, reply_to, expected) => {
      const form = await team.createForm({ notifications, autoresponder: { body: 'Thanks', reply_to } });
      await send(form.endpoint, { form: `friend_email=ben@example.com&email=${email}` });
      const toVisitor = (await mails()).filter(({ recipients }) => recipients.includes(email));
      expect(toVisitor.map(({ replyTo }) => replyTo?.text)).toEqual([expected]);
      expect(smtp.mails.flatMap(({ recipients }) => recipients)).not.toContain('ben@example.com');
    },
  );

  test('warns at save of a placeholder that is no field', async () => {
    const warnings = async (settings) =>
      (await team.post('/forms', { name: 'A', ...settings })).body.warnings;
    const autoresponder = { body: '{{ phone }} {{form.name}} {{nmae}} {{nmae}} {{form.title}}' };
    expect(await warnings({ schema: PHONE, autoresponder, notifications: { subject: '{{Phone}}' } })).toEqual(
      [
        expect.stringMatching(/^\{\{Phone\}\} in notifications.subject .*\{\{phone\}\}/),
        expect.stringMatching(/^\{\{nmae\}\} in autoresponder.body/),
        expect.stringMatching(/^\{\{form.title\}\}/),
      ],
    );
    expect(await warnings({ autoresponder })).toEqual([expect.stringContaining('{{form.title}}')]);
    expect(await warnings({ schema: PHONE, autoresponder: { body: '{{phone}}' } })).toBeUndefined();
  });
});
