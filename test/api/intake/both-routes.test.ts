import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { BROWSER, send } from '../../support/http.js';
import { startTestServer } from '../../support/server.js';

let server, team, form;
let throughNest = 0;
beforeAll(async () => {
  server = await startTestServer();
  team = await server.createTeam();
  form = await team.createForm({ schema: { fields: [{ name: 'email', type: 'email', required: true }] } });
  // Only Express puts `originalUrl` on a request.
  server.app.getHttpServer().on('request', (request) => (throughNest += Number('originalUrl' in request)));
});

const origin = 'https://example.com';
const email = 'ada@example.com';
const encoded = (id) => `%${id.charCodeAt(0).toString(16)}${id.slice(1)}`;

/** For each door, the spelling that takes the direct route, then those that go through Nest. */
const SPELLINGS = {
  '/f': (id) => [`/f/${id}`, `/F/${id}`, `/f/${id}/`, `/f/${encoded(id)}`],
  '/submit': (id) => [`/submit/${id}`, `/Submit/${id}`, `/submit/${id}/`, `/submit/${encoded(id)}`],
  '/api/submit': () => ['/api/submit', '/API/Submit', '/api/submit/'],
};

const CASES = [
  ['a script’s post', 200, { json: { email }, headers: { origin } }],
  ['a browser’s post', /^(200|303)$/, { form: { email }, headers: { origin, ...BROWSER } }],
  ['a wrong answer', 422, { json: { email: 'ada' }, headers: { origin } }],
  ['a wrong answer in a browser', 422, { form: { email: 'ada' }, headers: { origin, ...BROWSER } }],
  ['a Formspree client', 422, { json: { email: 'ada' }, headers: { 'formspree-client': 'core' } }],
  ['a broken body', 400, { body: '{', headers: { origin, 'content-type': 'application/json' } }],
];

function comparable({ status, headers, text: body }) {
  const {
    date,
    'x-request-id': id,
    'x-ratelimit-remaining': left,
    'x-ratelimit-reset': at,
    ...same
  } = headers;
  return { status, names: Object.keys(headers).sort(), same, body: body.replace(/sub_\w+/, 'sub_') };
}

describe.each(Object.entries(SPELLINGS))('%s', (door, spellingsOf) => {
  const keyed = (request) => {
    const key = door === '/api/submit' && { access_key: form.public_id };
    return {
      ...request,
      json: request.json && { ...request.json, ...key },
      form: request.form && { ...request.form, ...key },
    };
  };

  test.each(CASES)('answers %s alike on the direct route and through Nest', async (_, status, request) => {
    const [direct, ...others] = spellingsOf(form.public_id);
    const before = { stored: (await team.stored(form)).length, throughNest };
    const first = await send(server.url + direct, keyed(request));
    expect(throughNest).toBe(before.throughNest);
    expect(String(first.status)).toMatch(new RegExp(status));
    expect(first.headers).toMatchObject({
      'access-control-allow-origin': request.headers.origin ?? '*',
      'content-security-policy': expect.stringContaining('default-src'),
      'referrer-policy': first.status === 303 ? 'strict-origin-when-cross-origin' : 'same-origin',
      'x-content-type-options': 'nosniff',
    });

    for (const path of others)
      expect(comparable(await send(server.url + path, keyed(request)))).toEqual(comparable(first));
    expect(throughNest).toBe(before.throughNest + others.length);
    expect(await team.stored(form)).toHaveLength(
      before.stored + (first.status < 400 ? others.length + 1 : 0),
    );
  });

  test.each([
    ['OPTIONS', 204],
    ['DELETE', 405],
  ])('answers %s alike in every spelling', async (method, status) => {
    const answers = await Promise.all(
      spellingsOf(form.public_id).map((path) => send(server.url + path, { method, headers: { origin } })),
    );
    for (const answer of answers) expect(comparable(answer)).toEqual({ ...comparable(answers[0]), status });
  });
});

test('a proxy that sends the whole URL gets the door’s headers too', async () => {
  const socket = connect(server.runtime.settings.port, '127.0.0.1');
  const body = `email=${email}`;
  socket.write(
    `POST ${form.endpoint} HTTP/1.1\r\nHost: 127.0.0.1\r\nOrigin: ${origin}\r\nConnection: close\r\n` +
      `Content-Type: application/x-www-form-urlencoded\r\nContent-Length: ${body.length}\r\n\r\n${body}`,
  );
  expect(await text(socket)).toMatch(/^HTTP\/1.1 200 [^]*Access-Control-Allow-Origin: https:\/\/example.com/);
});

test('only doors let other sites embed their answers or keep their opener', async () => {
  const policies = async (url, request) => {
    const { headers } = await send(url, request);
    return [headers['cross-origin-resource-policy'], headers['cross-origin-opener-policy']];
  };
  expect(await policies(form.endpoint, { json: { email } })).toEqual(['cross-origin', 'unsafe-none']);
  expect(await policies(`${server.url}/api/v1/forms`)).toEqual(['same-origin', 'same-origin']);
});

test('the API is never cached, in any letter case', async () => {
  const { status, headers } = await send(`${server.url}/API/V1/forms`, { token: team.token });
  expect([status, headers['cache-control'], headers['x-powered-by']]).toEqual([200, 'no-store', undefined]);
});

describe('the order of routes', () => {
  const routes = () =>
    server.app
      .getHttpAdapter()
      .getInstance()
      // Swagger UI adds its own two spellings of /docs.
      .router.stack.filter(({ route }) => route && route.path !== '/docs/')
      .flatMap((layer) =>
        Object.keys(layer.route.methods).map((method) => ({ method, path: layer.route.path, layer })),
      );

  test('lets no route hide another', () => {
    const all = routes();
    const hidden = all.filter(({ method, path }) => {
      const sample = path.replace(/:\w+|\{\*\w+\}/g, 'x1');
      return all.find((other) => other.method === method && other.layer.match(sample)).path !== path;
    });
    expect(all.length).toBeGreaterThan(100);
    expect(hidden.map(({ method, path }) => `${method} ${path}`)).toEqual([]);
  });

  // Routes are sorted by how specific they are. Only two of one shape would fall back on the order of imports.
  test('has no ties', () => {
    const shapes = routes().map(({ method, path }) => `${method} ${path.replace(/:\w+/g, ':')}`);
    expect(shapes.filter((shape, index) => shapes.indexOf(shape) !== index)).toEqual([]);
  });
});
