import { readdirSync, readFileSync } from 'node:fs';
import { Settings } from '../../src/platform/config/settings.js';
import { BROWSER, send } from '../support/http.js';
import { captureErrors } from '../support/logged-errors.js';
import { startTestServer } from '../support/server.js';

let server, team;
beforeAll(async () => {
  server = await startTestServer();
  team = await server.createTeam();
});

const sourceText = readdirSync('src', { recursive: true })
  .filter((name) => /\.tsx?$/.test(name))
  .map((name) => readFileSync(`src/${name}`, 'utf8'))
  .join('\n');
const namesIn = (pattern) => [...sourceText.matchAll(pattern)].map((match) => match[1]);

test('the root names the service, except to a browser', async () => {
  expect((await send(server.url)).body).toEqual({ service: 'Formhold', status: 'ok' });
  expect((await send(server.url, { headers: BROWSER })).headers.location).toBe('/app');
});

test('an error has a code, a tip and a link into the manual', async () => {
  const { status, headers, body } = await send(`${server.url}/api/v1/nope`, { headers: BROWSER });
  expect([status, Object.keys(body)]).toEqual([404, ['error', 'message', 'tip', 'docs']]);
  expect(headers['x-request-id']).toMatch(/^[\w-]{36}$/);
  expect((await send(body.docs)).text).toContain('id="not_found"');
  expect((await send(`${server.url}/manual/..%2FREADME`)).status).toBe(404);
});

test('the manual has every error code and every setting', () => {
  const codes = namesIn(/\bcode: '([a-z_]+)'/g);
  const settings = namesIn(/\bread\(\s*'([A-Z0-9_]+)'/g);
  expect([codes, settings]).toEqual([
    expect.arrayContaining(['form_closed']),
    expect.arrayContaining(['PORT']),
  ]);
  const missing = (names, page) =>
    names.filter((name) => !readFileSync(page, 'utf8').includes(`\`${name}\``));
  expect([...missing(codes, 'docs/errors.md'), ...missing(settings, 'docs/configuration.md')]).toEqual([]);
});

test('an unexpected error reveals nothing', async () => {
  const logged = captureErrors(server, /form_totals/);
  await server.sql('ALTER TABLE form_totals RENAME TO hidden');
  const answer = await send(`${server.url}/api/v1/stats`, { token: team.token });
  await server.sql('ALTER TABLE hidden RENAME TO form_totals');
  expect([answer.status, answer.body.error]).toEqual([500, 'internal_error']);
  expect(answer.text).not.toMatch(/form_totals|SELECT|\.[jt]s/);
  expect(logged).toEqual(['A request failed']);
});

test('a token counts only in the Authorization header', async () => {
  const me = (query, authorization) =>
    send(`${server.url}/api/v1/me${query}`, { headers: authorization && { authorization } });
  expect((await me('', `bearer  ${team.token}`)).body.data).toMatchObject({
    user: team.user,
    role: 'owner',
    plan: 'scale',
  });
  for (const answer of [
    await me(`?access_token=${team.token}`),
    await me('', 'Bearer nope'),
    await me('', team.token),
  ]) {
    expect(answer).toMatchObject({
      status: 401,
      headers: { 'www-authenticate': expect.stringMatching(/^Bearer/) },
    });
  }
  expect(JSON.stringify(await server.sql('SELECT * FROM tokens'))).not.toContain(team.token);
});

test('the OpenAPI document is served, with every route’s abilities', async () => {
  const { paths } = (await send(`${server.url}/openapi.json`)).body;
  expect(paths['/api/v1/forms/{form}'].patch['x-abilities']).toEqual(['forms:write']);
  expect(
    Object.values(paths)
      .flatMap(Object.values)
      .filter((operation) => !operation['x-abilities']),
  ).toEqual([]);
});

test.each([
  [{}, 'http://127.0.0.1:3000'],
  [{ HOST: '::1', PORT: ' 8080 ' }, 'http://[::1]:8080'],
  [{ HOST: '0.0.0.0', PUBLIC_URL: '' }, 'http://127.0.0.1:3000'],
  [{ PUBLIC_URL: 'HTTPS://Forms.Example.com/' }, 'https://forms.example.com'],
])('with %j links start with %s', (environment, expected) => {
  expect(new Settings(environment).publicUrl).toBe(expected);
});
