import fc from 'fast-check';
import { Housekeeping } from '../../src/platform/background/housekeeping.js';
import { send } from '../support/http.js';
import { startTestServer } from '../support/server.js';

let server, team;
beforeAll(async () => {
  server = await startTestServer();
});
beforeEach(async () => {
  team = await server.createTeam();
});

const names = async (query = '') => (await team.get(`/forms${query}`)).body.data.map(({ name }) => name);

test('only a name is needed, and the form is found by either id', async () => {
  const { status, body } = await team.post('/forms', { name: ' Contact ' });
  expect(status).toBe(201);
  expect(body.data).toMatchObject({
    id: expect.stringMatching(/^frm_\w{26}$/),
    name: 'Contact',
    status: 'published',
    visibility: 'public',
    schema: null,
    allowed_domains: [],
    allow_localhost: true,
    endpoint: `${server.url}/f/${body.data.public_id}`,
    activation: 'live',
    submission_count: 0,
  });
  for (const id of [body.data.id, body.data.public_id])
    expect((await team.get(`/forms/${id}`)).body).toEqual(body);
});

test.each(['put', 'patch'])('%s changes only what is sent', async (verb) => {
  const form = await team.createForm({
    collection: 'Site',
    redirect_url: 'https://example.com/',
    spam: { honeypot_fields: ['x'] },
  });
  const changes = {
    redirect_url: null,
    spam: {},
    allowed_domains: ['https://www.Example.com/', 'example.com'],
  };
  const { body } = await team[verb](`/forms/${form.id}`, changes);
  expect(body.data).toEqual({
    ...form,
    redirect_url: null,
    allowed_domains: ['example.com'],
    updated_at: expect.any(String),
  });
  expect((await team.get(`/forms/${form.id}`)).body).toEqual(body);
});

test.each([
  [{ name: undefined }, 'name'],
  [{ name: '  ' }, 'name'],
  [{ name: 'x'.repeat(101) }, 'name'],
  [{ name: ['a'] }, 'name'],
  [{ status: null }, 'status'],
  [{ public_id: 'No Spaces' }, 'public_id'],
  [{ allowed_domains: 'example.com' }, 'allowed_domains'],
  [{ allowed_domains: ['a b'] }, 'allowed_domains'],
  [{ allow_localhost: 'yes' }, 'allow_localhost'],
  [{ redirect_url: 'javascript:alert(1)' }, 'redirect_url'],
  [{ spam: [] }, 'spam'],
  [{ spam: { nope: 1 } }, 'spam.nope'],
  [{ colour: 'red' }, 'colour'],
  [{ constructor: 1 }, 'constructor'],
])('%j is a 400 that names %s', async (settings, key) => {
  const { status, body } = await team.post('/forms', { name: 'Contact', ...settings });
  expect([status, body.error, Object.keys(body.errors)]).toEqual([400, 'invalid_request', [key]]);
  expect(await names()).toEqual([]);
});

test('no settings give a 500', async () => {
  const form = await team.createForm();
  const keys = fc.constantFrom(...Object.keys(server.document.components.schemas.FormChanges.properties));
  const value = fc.oneof(
    fc.jsonValue(),
    fc.string({ unit: 'binary' }),
    fc.array(fc.string()),
    fc.constant('\0'),
  );
  await fc.assert(
    fc.asyncProperty(
      keys,
      value,
      async (key, value) => (await team.put(`/forms/${form.id}`, { [key]: value })).status < 500,
    ),
    { seed: 1, numRuns: 300 },
  );
});

test('a public id that was ever used is never given to another team', async () => {
  const other = await server.createTeam();
  const claim = async (who) => (await who.post('/forms', { name: 'x', public_id: 'ours' })).status;
  const form = await team.createForm({ public_id: 'ours' });
  expect([await claim(team), await claim(other)]).toEqual([409, 409]);
  await team.put(`/forms/${form.id}`, { public_id: 'ours-now' });
  expect(await claim(other)).toBe(409);
  expect((await Promise.all([claim(team), claim(team), claim(team)])).sort()).toEqual([201, 409, 409]);
});

test('lists are newest first, by page, cursor and collection', async () => {
  for (const name of 'abcde') await team.createForm({ name, collection: name < 'c' ? 'Early' : null });
  const { meta } = (await team.get('/forms?per_page=2')).body;
  expect(meta).toEqual({ page: 1, per_page: 2, total: 5, next_cursor: expect.any(String) });
  expect(await names(`?per_page=2&cursor=${meta.next_cursor}`)).toEqual(['c', 'b']);
  expect(await names('?per_page=2&page=3')).toEqual(['a']);
  expect(await names('?collection=Early')).toEqual(['b', 'a']);
});

test.each([
  'per_page=101',
  'page=0',
  'page=x',
  'cursor=nope',
  'colour=red',
  'page=1&page=2',
  'trashed=maybe',
])('?%s is a 400', async (query) => {
  expect((await team.get(`/forms?${query}`)).body.errors).toHaveProperty(query.split('=')[0]);
});

test('the trash keeps a form and its submissions for 30 days', async () => {
  const [kept, expired] = [
    await team.createForm({ name: 'kept' }),
    await team.createForm({ name: 'expired' }),
  ];
  for (const [form, days] of [
    [kept, 29],
    [expired, 31],
  ]) {
    await send(form.endpoint, { json: { a: 1 } });
    expect((await team.delete(`/forms/${form.id}`)).body).toEqual({ ok: true });
    await server.sql('UPDATE forms SET trashed_at = trashed_at - make_interval(days => $2) WHERE id = $1', [
      form.id,
      days,
    ]);
  }
  expect([await names(), await names('?trashed=true')]).toEqual([[], ['kept']]);
  expect((await team.get('/submissions')).body.data).toEqual([]);

  await server.app.get(Housekeeping).run();
  expect(await server.sql('SELECT FROM forms WHERE id = $1', [expired.id])).toEqual([]);
  expect((await team.post(`/forms/${kept.id}/restore`)).body.data.submission_count).toBe(1);
  expect(await team.stored(kept)).toHaveLength(1);
});

test("another team's form does not exist", async () => {
  const form = await (await server.createTeam()).createForm();
  for (const answer of [
    await team.get(`/forms/${form.id}`),
    await team.put(`/forms/${form.public_id}`, { name: 'x' }),
    await team.get('/forms/%00'),
  ]) {
    expect(answer.status).toBe(404);
  }
  expect(await names()).toEqual([]);
});
