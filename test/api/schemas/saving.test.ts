import { send } from '../../support/http.js';
import { startTestServer } from '../../support/server.js';

let team;
beforeAll(async () => {
  team = await (await startTestServer()).createTeam();
});

const on = (field) => ({ field, op: 'filled' });

test.each([
  [[{ name: 'a' }, { name: 'a' }], 'fields.1.name', /twice/],
  [[{ name: '_next' }], 'fields.0.name', /reserved/],
  [[{ name: 'a[]' }], 'fields.0.name', /\[\]/],
  [[{ type: 'text' }], 'fields.0.name', /required/],
  [[{ name: 'a', type: 'colour' }], 'fields.0.type', /one of/],
  [[{ name: 'a', type: 'select' }], 'fields.0.options', /list/],
  [[{ name: 'a', type: 'radio', options: ['x', { value: 'x' }] }], 'fields.0.options.1.value', /twice/],
  [[{ name: 'a', requried: true }], 'fields.0.requried', /not a key/],
  [[{ name: 'a', honeypot: true, required: true }], 'fields.0.honeypot', /required/],
  [[{ name: 'a', validation: { min: 5, max: 1 } }], 'fields.0.validation.min', /above/],
  [[{ name: 'a', visible_if: on('nope') }], 'fields.0.visible_if.field', /nope/],
  [
    [
      { name: 'a', visible_if: on('b') },
      { name: 'b', visible_if: on('a') },
    ],
    'fields.0.visible_if',
    /a -> b -> a/,
  ],
  [
    [
      { name: 'a', type: 'number' },
      { name: 'b', visible_if: { field: 'a', value: 'x' } },
    ],
    'fields.1.visible_if.value',
    /can have/,
  ],
  [['a'], 'fields.0', /object/],
  [[], 'fields', /list/],
])('%j is refused at %s', async (fields, place, message) => {
  const { status, body } = await team.post('/forms', { name: 'Bad', schema: { fields } });
  expect([status, body.errors[`schema.${place}`]]).toEqual([400, [expect.stringMatching(message)]]);
});

test('an invalid pattern is a warning, and is skipped', async () => {
  const schema = { fields: [{ name: 'a', validation: { pattern: '(' } }] };
  const { body } = await team.post('/forms', { name: 'Lenient', schema });
  expect([body.data.schema, body.warnings]).toEqual([schema, [expect.stringContaining('"a" is skipped')]]);
  expect((await send(body.data.endpoint, { json: { a: 'x' } })).status).toBe(200);
});

test('a schema that nobody can answer is saved, with a warning', async () => {
  const field = { type: 'checkbox', name: 'a', options: ['x', 'y'], required: true, min: 3 };
  const { status, body } = await team.post('/forms', { name: 'Stuck', schema: { fields: [field] } });
  expect([status, body.warnings]).toEqual([
    201,
    [expect.stringMatching(/"a".*3 choices and offers 2.*required/)],
  ]);
  const mended = await team.put(`/forms/${body.data.id}`, { schema: { fields: [{ ...field, min: 2 }] } });
  expect([mended.status, mended.body.warnings]).toEqual([200, undefined]);
});

test('each change is a version, and old ones keep working until they are retired', async () => {
  const first = await team.createForm({ schema: { fields: [{ name: 'a', type: 'text' }] } });
  const save = async (changes) => (await team.put(`/forms/${first.id}`, changes)).body;
  expect(
    (await save({ name: 'Renamed', schema: { fields: [{ type: 'text', name: 'a' }] } })).data.version,
  ).toBe(1);
  const relabelled = await save({ schema: { fields: [{ name: 'a', label: 'A' }] } });
  expect([relabelled.data.version, relabelled.warnings]).toEqual([2, undefined]);
  const stricter = await save({ schema: { fields: [{ name: 'a', type: 'integer' }] } });
  expect([stricter.data.version, stricter.warnings]).toEqual([3, [expect.stringContaining('still open')]]);

  const status = async (url, json) => (await send(url, { json: { a: 'x', ...json } })).status;
  expect([
    await status(first.endpoint),
    await status(first.versioned_endpoint),
    await status(first.endpoint, { _version: 2 }),
  ]).toEqual([422, 200, 200]);
  expect([await status(`${first.endpoint}?version=4`), await status(`${first.endpoint}?version=x`)]).toEqual([
    400, 400,
  ]);
  expect((await team.stored(first)).map(({ version }) => version)).toEqual([2, 1]);

  expect((await save({ min_version: 4 })).errors).toHaveProperty('min_version');
  await save({ min_version: 2 });
  expect([await status(first.versioned_endpoint), await status(`${first.endpoint}?version=2`)]).toEqual([
    410, 200,
  ]);
  const { data, meta } = (await team.get(`/forms/${first.id}/versions?per_page=2`)).body;
  const rest = (await team.get(`/forms/${first.id}/versions?cursor=${meta.next_cursor}`)).body.data;
  expect([...data, ...rest].map(({ version, retired }) => [version, retired])).toEqual([
    [3, false],
    [2, false],
    [1, true],
  ]);
  const one = (version) => team.get(`/forms/${first.id}/versions/${version}`);
  expect([(await one(1)).body.data, (await one(3)).body.data]).toEqual([rest[0], data[0]]);
  for (const unknown of ['0', '4', '-1', '1.0', 'x', '99999999999'])
    expect((await one(unknown)).status).toBe(404);
});
