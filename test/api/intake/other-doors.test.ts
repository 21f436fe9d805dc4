import { IntakePipeline } from '../../../src/intake/pipeline.js';
import { unavailable } from '../../../src/platform/errors/api-error.js';
import { PUBLIC_DOORS } from '../../support/doors.js';
import { BROWSER, formData, send } from '../../support/http.js';
import { captureErrors } from '../../support/logged-errors.js';
import { mailsTo } from '../../support/mail.js';
import { startTestServer } from '../../support/server.js';
import { storedObjects } from '../../support/stored-exports.js';

let server, team;
beforeAll(async () => {
  server = await startTestServer({ API_SUBMIT_UPLOAD_MB: '2' });
  team = await server.createTeam();
});
afterEach(() => jest.restoreAllMocks());

const json = { message: 'Hello' };
const origin = 'https://example.com';
const { '/submit': toHandler, '/api/submit': byKey } = PUBLIC_DOORS;
const payloads = async (form, client = team) => (await client.stored(form)).map(({ payload }) => payload);

describe.each(Object.entries(PUBLIC_DOORS))('%s', (door, post) => {
  const ownKeys = {
    '/api/submit': { success: false },
    '/submit': { _tip: expect.any(String), _docs: expect.stringContaining('/manual/errors#') },
  }[door];
  const refusal = (status, error) => ({
    status,
    body: { error, ...ownKeys },
    headers: { 'access-control-allow-origin': '*' },
  });

  test('stores a retry once, and refuses its key with another body', async () => {
    const form = await team.createForm();
    const headers = { 'idempotency-key': 'one' };
    const [first, second] = await Promise.all([post(form, { json, headers }), post(form, { json, headers })]);
    expect([first.status, second.status, second.body]).toEqual([200, 200, first.body]);
    expect(await post(form, { json: { a: 'b' }, headers })).toMatchObject(
      refusal(409, 'idempotency_conflict'),
    );
    expect(await payloads(form)).toEqual([json]);
  });

  test.each([
    [{ submissions_per_month: 1 }, 'quota_exceeded'],
    [{ ip_per_minute: 1 }, 'rate_limited'],
  ])('keeps to %j', async (limits, error) => {
    const limited = await server.createTeam({ limits });
    const form = await limited.createForm();
    expect((await post(form, { json })).status).toBe(200);
    expect(await post(form, { json })).toMatchObject(refusal(429, error));
    expect(await payloads(form, limited)).toEqual([json]);
  });

  test.each([
    [{ status: 'closed' }, 403, 'form_closed'],
    [{ visibility: 'private' }, 401, 'unauthorized'],
    [{ schema: { fields: [{ name: 'email', required: true }] } }, 422, 'validation_failed'],
  ])('refuses at a form with %j', async (settings, status, error) => {
    const form = await team.createForm(settings);
    expect(await post(form, { json })).toMatchObject(refusal(status, error));
    expect(await payloads(form)).toEqual([]);
  });

  test('refuses while the form is unverified', async () => {
    const form = await team.createForm();
    await server.sql(`UPDATE forms SET activation = 'pending_verification' WHERE id = $1`, [form.id]);
    expect(await post(form, { json })).toMatchObject(refusal(403, 'form_unverified'));
    expect(await payloads(form)).toEqual([]);
  });

  test.each([
    [unavailable('Busy.'), 503, 'unavailable'],
    [new Error('A fault made by the test'), 500, 'internal_error'],
  ])('words %s in its own way', async (failure, status, error) => {
    captureErrors(server, /A fault made by the test/);
    jest.spyOn(server.app.get(IntakePipeline), 'submit').mockRejectedValue(failure);
    expect(await post(await team.createForm(), { json })).toMatchObject(refusal(status, error));
  });

  test('takes only its own control fields out of the payload', async () => {
    const form = await team.createForm();
    const keyed = { redirect: `${origin}/`, subject: 'Hi', from_name: 'Ada', replyto: 'ada@example.com' };
    const handled = { _fh_hp: '', _fh_ts: '1' };
    await post(form, { multipart: formData(Object.entries({ ...json, ...keyed, ...handled })) });
    expect(await payloads(form)).toEqual([
      { ...json, ...(door !== '/api/submit' && keyed), ...(door !== '/submit' && handled) },
    ]);
  });
});

test.each(['/api/submit', '/submit/contact'])(
  '%s answers preflights, and 405 to other methods',
  async (path) => {
    const headers = { origin, 'access-control-request-headers': 'x-own' };
    expect(await send(server.url + path, { method: 'OPTIONS', headers })).toMatchObject({
      status: 204,
      headers: { 'access-control-allow-origin': origin, 'access-control-allow-headers': 'x-own' },
    });
    for (const method of ['GET', 'PUT', 'DELETE'])
      expect(await send(server.url + path, { method })).toMatchObject({
        status: 405,
        headers: { allow: 'POST, OPTIONS' },
      });
  },
);

test.each([
  ['/setup/a/b', true],
  ['/verify', true],
  ['/cancel?a=1', true],
  ['/verify-email', false],
])('an error at %s has _tip: %s', async (path, expected) => {
  const { status, body } = await send(server.url + path);
  expect([status, body._tip]).toEqual([404, expected ? body.tip : undefined]);
});

describe('POST /api/submit', () => {
  const post = (request, path = '/api/submit') => send(server.url + path, request);

  test('answers JSON if either header says so, else with a page', async () => {
    const form = await team.createForm();
    const fields = { access_key: ` ${form.public_id}\n`, ...json };
    const received = { success: true, message: 'Submission received' };
    expect((await post({ json: fields, headers: BROWSER })).body).toEqual(received);
    expect((await post({ json: fields }, '/api/submit/')).body).toEqual(received);
    expect((await post({ form: fields, headers: { accept: 'application/json, */*' } })).body).toEqual(
      received,
    );
    expect(await post({ form: fields })).toMatchObject({
      status: 200,
      text: expect.stringMatching(/<html.*thank/is),
    });
    expect(await post({ form: { ...fields, redirect: `${origin}/ok` } })).toMatchObject({
      status: 302,
      headers: { location: `${origin}/ok` },
    });
    expect(await payloads(form)).toEqual(Array(5).fill(json));
  });

  test('refuses in JSON and in its own words, also to a browser', async () => {
    const form = await team.createForm({ allowed_domains: ['other.test'] });
    for (const [access_key, status, message] of [
      [' ', 400, 'Missing access_key'],
      ['nobody', 404, 'Invalid access_key'],
      ['no\0body', 404, 'Invalid access_key'],
      [form.public_id, 403, 'Origin not allowed'],
    ]) {
      const answer = await post({ form: { access_key, ...json }, headers: { ...BROWSER, origin } });
      expect(answer).toMatchObject({ status, body: { success: false, message } });
    }
  });

  test('passes subject, from_name and replyto to the mail', async () => {
    const form = await team.createForm({ notifications: { to: [team.user.email] } });
    await byKey(form, {
      json: { ...json, subject: 'A quote', from_name: 'Shop', replyto: 'ada@example.com' },
    });
    expect((await mailsTo(server, team.user.email)).at(-1)).toMatchObject({
      subject: 'A quote',
      from: { value: [{ name: 'Shop', address: server.runtime.settings.mailFrom.address }] },
      replyTo: { value: [{ address: 'ada@example.com' }] },
    });
  });

  test('keeps a file that comes before the key, and nothing of a refused post', async () => {
    const upload = (key, content) =>
      post({
        multipart: formData([
          ['cv', new File([content], 'cv.txt')],
          ['access_key', key],
        ]),
      });
    const form = await team.createForm();
    const elsewhere = await team.createForm({ allowed_domains: ['other.test'] });
    const small = await (await server.createTeam({ limits: { upload_mb: 1 } })).createForm();
    for (const [key, size, expected] of [
      ['', 1, { status: 400 }],
      ['nobody', 1, { status: 404 }],
      [elsewhere.public_id, 1, { status: 403 }],
      [small.public_id, 2 ** 20 + 1, { status: 413, body: { limit_mb: 1 } }],
      [form.public_id, 2 ** 21 + 1, { status: 413, body: { limit_mb: 2 } }],
    ]) {
      expect(await upload(key, 'x'.repeat(size))).toMatchObject(expected);
      expect(storedObjects(server)).toEqual([]);
    }
    expect((await upload(form.public_id, 'My life')).status).toBe(200);
    expect((await team.stored(form))[0].files).toMatchObject([{ original_name: 'cv.txt' }]);
    expect(storedObjects(server)).toEqual(['My life']);
  });

  test('limits an address before it reads', async () => {
    const node = await startTestServer({ ...server.environment, API_SUBMIT_PER_MINUTE: '1' });
    const read = jest.spyOn(node.app.get(IntakePipeline), 'read');
    const attempt = () => send(`${node.url}/api/submit`, { json: { access_key: 'nobody' } });
    expect((await attempt()).status).toBe(404);
    expect(await attempt()).toMatchObject({ status: 429, body: { success: false, scope: 'ip' } });
    expect(read).toHaveBeenCalledTimes(1);
  });
});

describe('POST /submit/{handler_id}', () => {
  test.each(['nobody', 'No%00body'])('answers the unknown id %s like a known one', async (public_id) => {
    const form = await team.createForm();
    for (const target of [form, { ...form, public_id }]) {
      const { status, body } = await toHandler(target, { json });
      expect([status, body]).toEqual([200, { ok: true }]);
      const page = await toHandler(target, { form: json, headers: BROWSER });
      expect([page.status, (await send(page.headers.location)).status]).toEqual([303, 200]);
    }
  });

  test('answers 410 for an id that was rotated or deleted', async () => {
    const [rotated, deleted] = [await team.createForm(), await team.createForm()];
    await team.put(`/forms/${rotated.id}`, { public_id: 'moved' });
    await team.delete(`/forms/${deleted.id}`);
    for (const form of [rotated, deleted])
      expect(await toHandler(form, { json })).toMatchObject({ status: 410, body: { error: 'form_gone' } });
  });

  test.each([
    ['_fh_hp', () => 'filled'],
    ['_fh_ts', () => Math.floor(Date.now() / 1000)],
  ])('stores spam found by %s once, and answers 422', async (name, value) => {
    const form = await team.createForm();
    const request = { json: { ...json, [name]: value(), _idempotency_key: 'one' } };
    for (const answer of [await toHandler(form, request), await toHandler(form, request)])
      expect(answer).toMatchObject({ status: 422, body: { error: 'submission_spam' } });
    expect(await team.stored(form)).toMatchObject([{ status: 'spam', payload: json }]);
  });
});

describe('GET /api/submissions', () => {
  test("pages through the team's inbox", async () => {
    const own = await server.createTeam();
    const [form, other] = [await own.createForm(), await own.createForm()];
    for (const fields of [{ n: 1 }, { n: 2 }, { n: 3, botcheck: 'on' }]) await byKey(form, { json: fields });
    await byKey(other, { json });
    const list = (query, token = own.token) => send(`${server.url}/api/submissions?${query}`, { token });

    const { id, submitted_at } = (await own.stored(form)).at(-1);
    expect((await list(`form=${form.public_id}&page=2&per_page=1`)).body).toEqual({
      page: 2,
      per_page: 1,
      total: 2,
      submissions: [{ id, form: form.public_id, created_at: submitted_at, fields: { n: 1 } }],
    });
    expect(await list('form=&page=&per_page=')).toMatchObject({
      body: { page: 1, total: 3 },
      headers: { 'access-control-allow-origin': '*', 'cache-control': 'no-store' },
    });
    for (const [answer, status] of [
      [await list(`form=${form.id}`, team.token), 404],
      [await list('', null), 401],
      [await list('page=0'), 400],
      [await send(`${server.url}/api/submissions`, { json }), 405],
    ])
      expect(answer).toMatchObject({ status, body: { success: false } });
  });
});
