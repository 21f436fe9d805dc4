import { Housekeeping } from '../../src/platform/background/housekeeping.js';
import { send } from '../support/http.js';
import { startTestServer } from '../support/server.js';

const schema = { fields: [{ name: 'city', label: 'City <b>' }] };
let server, team;
beforeAll(async () => {
  server = await startTestServer();
  team = await server.createTeam();
});

const preview = async (form) =>
  server.url + (await team.post(`/forms/${form.id}/previews`, { schema })).body.data.path;
const rowsOf = (form) => server.sql('SELECT 1 FROM form_previews WHERE form_id = $1', [form.id]);

test('a draft is shown as a page that cannot submit, and the form stays as it was', async () => {
  const form = await team.createForm();
  const { status, headers, text } = await send(await preview(form));
  expect(status).toBe(200);
  expect(text).toContain('City &lt;b>');
  expect(headers['cache-control']).toBe('no-store');
  for (const part of [
    "form-action 'none'",
    "connect-src 'none'",
    "frame-ancestors 'self'",
    "script-src 'sha256-",
  ])
    expect(headers['content-security-policy']).toContain(part);
  expect((await team.get(`/forms/${form.id}`)).body.data).toMatchObject({ schema: null, version: 1 });
});

test('a faulty draft is refused by its place, and not stored', async () => {
  const form = await team.createForm();
  const { body } = await team.post(`/forms/${form.id}/previews`, { schema: { fields: [{ name: '_next' }] } });
  expect(body.errors).toEqual({ 'schema.fields.0.name': ['"_next" is reserved.'] });
  expect((await team.post(`/forms/${form.id}/previews`, {})).body.errors).toHaveProperty('schema');
  expect(await rowsOf(form)).toEqual([]);
});

test('a preview ends after a minute, after five newer ones, or with its form', async () => {
  const form = await team.createForm();
  const urls = [];
  for (let count = 0; count < 6; count++) urls.push(await preview(form));
  expect([(await send(urls[0])).status, (await send(urls[1])).status]).toEqual([404, 200]);

  await server.sql(`UPDATE form_previews SET expires_at = expires_at - interval '61 seconds'`);
  expect((await send(urls[5])).status).toBe(404);
  await server.app.get(Housekeeping).run();
  expect(await rowsOf(form)).toEqual([]);

  const url = await preview(form);
  await team.delete(`/forms/${form.id}`);
  expect((await send(url)).status).toBe(404);
});

test("previews count towards the plan's calls", async () => {
  const free = await server.createTeam({ plan: 'free' });
  const form = await free.createForm();
  const statuses = new Set();
  for (let count = 0; count < 62 && !statuses.has(429); count++)
    statuses.add((await free.post(`/forms/${form.id}/previews`, { schema })).status);
  expect([...statuses]).toEqual([201, 429]);
});
