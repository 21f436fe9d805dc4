import { BROWSER, send } from '../../support/http.js';
import { eventually } from '../../support/scratch.js';
import { startTestServer } from '../../support/server.js';

let server, team;
beforeAll(async () => {
  server = await startTestServer();
  team = await server.createTeam();
});

const json = { message: 'Hello' };

describe('answers', () => {
  test('a script gets JSON, and the team reads the submission', async () => {
    const form = await team.createForm();
    const headers = { 'user-agent': 'Script/1', referer: 'https://example.com/contact' };
    const { status, body } = await send(form.endpoint, { json, headers });
    expect([status, body]).toEqual([
      200,
      { ok: true, id: expect.stringMatching(/^sub_\w{26}$/), next: `${form.endpoint}/thanks` },
    ]);
    expect((await team.get(`/forms/${form.id}/submissions/${body.id}`)).body.data).toMatchObject({
      id: body.id,
      form_id: form.id,
      status: 'processed',
      version: 1,
      payload: json,
      files: [],
      spam: { score: 0, reason: null },
      metadata: { ip: '127.0.0.1', user_agent: 'Script/1', referer: 'https://example.com/contact' },
    });
  });

  test('a browser is sent to the thank-you page, whose address ignores the Host header', async () => {
    const form = await team.createForm();
    const answer = await send(form.endpoint, { form: json, headers: { ...BROWSER, host: 'other.test' } });
    expect([answer.status, answer.headers.location]).toEqual([
      303,
      `${server.url}/f/${form.public_id}/thanks`,
    ]);
    expect((await send(answer.headers.location, { headers: BROWSER })).text).toContain('Thank you');
  });

  test('a refused browser gets a page with the same status, in which its own text stays text', async () => {
    const form = await team.createForm({ allowed_domains: ['example.com'] });
    const answer = await send(form.endpoint, {
      form: json,
      headers: { ...BROWSER, origin: '<script>x</script>' },
    });
    expect([answer.status, answer.headers['content-type']]).toEqual([403, 'text/html; charset=utf-8']);
    expect(answer.text).toContain('&lt;script');
    expect(answer.text).not.toContain('<script');
  });

  test.each(['/', '?utm=1', '/?a=b'])(
    'the path may end in %s, and the id may be in capitals',
    async (ending) => {
      const form = await team.createForm();
      await send(form.endpoint + ending, { json });
      await send(`${server.url}/f/${form.public_id.toUpperCase()}${ending}`, { json });
      expect(await team.stored(form)).toHaveLength(2);
    },
  );

  test.each(['nope', '%00', 'a'.repeat(500)])('an unknown form is a 404', async (id) => {
    expect(await send(`${server.url}/f/${id}`, { json })).toMatchObject({
      status: 404,
      body: { error: 'form_not_found' },
    });
  });

  test.each(['PUT', 'PATCH', 'DELETE'])('%s is a 405', async (method) => {
    const answer = await send((await team.createForm()).endpoint, { method, json });
    expect([answer.status, answer.body.error]).toEqual([405, 'method_not_allowed']);
    expect(answer.headers.allow).toContain('POST');
  });
});

describe('CORS', () => {
  const origin = 'https://example.com';

  test('a preflight allows the headers that it asks for', async () => {
    const headers = {
      origin,
      'access-control-request-method': 'POST',
      'access-control-request-headers': 'x-a,idempotency-key',
    };
    expect(await send(`${server.url}/f/any`, { method: 'OPTIONS', headers })).toMatchObject({
      status: 204,
      headers: {
        'access-control-allow-origin': origin,
        'access-control-allow-headers': 'x-a,idempotency-key',
      },
    });
  });

  test('errors can be read from another origin too', async () => {
    const { endpoint } = await team.createForm();
    for (const [url, request] of [
      [endpoint, { json }],
      [endpoint, { json: [] }],
      [endpoint, { method: 'PUT' }],
      [`${server.url}/f/%zz`, { json }],
    ]) {
      const { headers } = await send(url, { ...request, headers: { origin } });
      expect(headers).toMatchObject({
        'access-control-allow-origin': origin,
        'x-request-id': expect.any(String),
      });
    }
  });
});

describe('control fields', () => {
  test('none is stored, and subject is plain data', async () => {
    const form = await team.createForm();
    const names =
      '_next _redirect _subject _replyto _idempotency_key _cc altcha cf-turnstile-response g-recaptcha-response h-captcha-response';
    const control = Object.fromEntries(names.split(' ').map((name) => [name, 'x']));
    const rest = { _gotcha: '', botcheck: false, _ts: '1', _version: '1', _charset_: 'UTF-8' };
    await send(form.endpoint, { json: { ...control, ...rest, subject: 'Hi', _other: 'y' } });
    const [stored] = await team.stored(form);
    expect([stored.status, stored.payload]).toEqual(['processed', { subject: 'Hi', _other: 'y' }]);
  });

  test.each(['_gotcha', 'botcheck', 'website'])(
    'a filled %s is stored as spam, with the usual answer',
    async (name) => {
      const form = await team.createForm({ spam: { honeypot_fields: ['website'] } });
      const answer = await send(form.endpoint, { form: { ...json, [name]: 'on' } });
      expect(answer.body).toEqual({ ok: true, id: expect.any(String), next: `${form.endpoint}/thanks` });
      const [stored] = await team.stored(form);
      expect([stored.status, stored.payload, stored.spam]).toEqual([
        'spam',
        json,
        { score: 1, reason: expect.stringContaining(name) },
      ]);
    },
  );
});

describe('private forms', () => {
  test('need their token, which passes the domain list and can be renewed', async () => {
    const created = await team.post('/forms', {
      name: 'Private',
      visibility: 'private',
      allowed_domains: ['example.com'],
    });
    const { data: form, submission_token: token } = created.body;
    for (const wrong of [undefined, 'nope', team.token]) {
      expect((await send(form.endpoint, { json, token: wrong })).status).toBe(401);
    }
    expect(await team.stored(form)).toEqual([]);
    expect((await send(form.endpoint, { json, token })).status).toBe(200);
    expect(
      (await team.put(`/forms/${form.id}`, { visibility: 'private' })).body.submission_token,
    ).toBeUndefined();

    const renewed = (await team.put(`/forms/${form.id}`, { rotate_submission_token: true })).body
      .submission_token;
    expect((await send(form.endpoint, { json, token })).status).toBe(401);
    expect((await send(form.endpoint, { json, token: renewed })).status).toBe(200);
    expect(JSON.stringify(await server.sql('SELECT * FROM forms'))).not.toContain(renewed);
  });
});

describe('changes to a form', () => {
  test('closing, trashing and rotating take effect on the next post', async () => {
    const form = await team.createForm();
    const outcome = async (url = form.endpoint) => (await send(url, { json })).body.error ?? 'ok';
    expect(await outcome()).toBe('ok');
    await team.post(`/forms/${form.id}/unpublish`);
    expect(await outcome()).toBe('form_closed');
    await team.post(`/forms/${form.id}/publish`);
    await team.delete(`/forms/${form.id}`);
    expect(await outcome()).toBe('form_not_found');
    await team.post(`/forms/${form.id}/restore`);
    expect(await outcome()).toBe('ok');
    const rotated = (await team.put(`/forms/${form.id}`, { public_id: 'rotated' })).body.data;
    expect([await outcome(), await outcome(rotated.endpoint)]).toEqual(['form_not_found', 'ok']);
    expect(await team.stored(form)).toHaveLength(3);
  });

  test('reach another node, also when it missed the notification', async () => {
    const other = await startTestServer(server.environment);
    const form = await team.createForm();
    const status = async () => (await send(`${other.url}/f/${form.public_id}`, { json: {} })).body.error;
    expect(await status()).toBe('empty_submission');
    await team.post(`/forms/${form.id}/unpublish`);
    await eventually(async () => expect(await status()).toBe('form_closed'), 3000);

    await server.sql(`UPDATE forms SET status = 'published' WHERE id = $1`, [form.id]);
    expect(await status()).toBe('form_closed');
    await server.sql(
      `SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE query LIKE 'LISTEN%' AND datname = current_database()`,
    );
    await eventually(async () => expect(await status()).toBe('empty_submission'), 3000);
  });
});
