import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { nativeConstraints } from '../../src/schemas/native-constraints.js';
import { compileSchema } from '../../src/schemas/compile.js';
import { validate } from '../../src/schemas/validate.js';
import { BROWSER, send } from '../support/http.js';
import { startTestServer } from '../support/server.js';
import { THREE_STEPS } from '../support/hosted-schemas.js';

let server, team;
beforeAll(async () => {
  server = await startTestServer();
  team = await server.createTeam();
});

test('the script is under 20 KB gzipped', () => {
  expect(gzipSync(readFileSync('dist/browser/hosted-page.js')).length).toBeLessThan(20_000);
});

test('the page may be framed, and URL parameters fill only hidden fields', async () => {
  const form = await team.createForm({ schema: THREE_STEPS });
  const { text, headers } = await send(`${form.hosted_url}?source=poster&name=Mallory`);
  expect(text).toContain('name="source" value="poster"');
  expect(text).not.toContain('Mallory');
  expect(headers['content-security-policy']).toContain("default-src 'none'");
  expect(headers['content-security-policy']).not.toMatch(/unsafe|frame-ancestors/);
  expect(headers['x-frame-options']).toBeUndefined();
});

test.each([
  [{ schema: THREE_STEPS, status: 'closed' }, 403, 'This form is closed'],
  [{ schema: THREE_STEPS, visibility: 'private' }, 404, 'Not found'],
  [{}, 404, 'Not found'],
])('a form without an open page says so and stores nothing (%#)', async (settings, status, words) => {
  const form = await team.createForm(settings);
  for (const body of [undefined, { name: 'Ada' }]) {
    const answer = await send(`${server.url}/p/${form.public_id}`, { headers: BROWSER, form: body });
    expect([answer.status, answer.text]).toEqual([status, expect.stringContaining(words)]);
  }
  expect(await team.stored(form)).toEqual([]);
});

test('a refused post is shown again in its own version, with its first time stamp', async () => {
  const form = await team.createForm({ schema: THREE_STEPS });
  await team.patch(`/forms/${form.id}`, { schema: { fields: [{ name: 'newer' }] } });
  const { status, text } = await send(`${form.hosted_url}?_version=1&_ts=1700000000`, {
    headers: BROWSER,
    form: { _version: '1', name: 'Ada', topic: 'help' },
  });
  expect(status).toBe(422);
  for (const part of [
    'value="Ada"',
    'name="_ts" value="1700000000"',
    'What went wrong? – This field is required.',
    'files must be chosen again',
  ])
    expect(text).toContain(part);
  expect(await team.stored(form)).toEqual([]);
});

test('other answers from a page that was already sent are kept, and can be sent again', async () => {
  const form = await team.createForm({ schema: { fields: [{ name: 'name' }] } });
  const post = (name, _idempotency_key) =>
    send(form.hosted_url, { headers: BROWSER, form: { name, _idempotency_key } });
  expect((await post('Ada', 'first')).status).toBe(303);
  const { status, text } = await post('Grace', 'first');
  expect([status, text]).toEqual([409, expect.stringContaining('value="Grace"')]);
  expect(await team.stored(form)).toHaveLength(1);
  expect((await post('Grace', /name="_idempotency_key" value="([^"]+)"/.exec(text)[1])).status).toBe(303);
  expect(await team.stored(form)).toHaveLength(2);
});

test('saving warns of a question that is also a honeypot', async () => {
  const form = await team.createForm({
    schema: { fields: [{ name: 'website' }, { name: 'fax', honeypot: true }] },
  });
  const { body } = await team.patch(`/forms/${form.id}`, {
    spam: { honeypot_fields: ['website', 'fax', 'url'] },
  });
  expect(body.warnings).toEqual([expect.stringContaining('"website" is a field')]);
});

test('a native pattern takes all that the server takes, and of plain text no more', () => {
  const text = fc.string({ unit: fc.constantFrom('a', 'B', '1', ' ', '😀', '🏽', '\u200b'), maxLength: 6 });
  const pattern = fc.constantFrom(undefined, 'a', '^a|1$', '^(?=.*\\d).+$', '(a)\\1', '^.{2}$');
  fc.assert(
    fc.property(text, pattern, fc.nat(3), (value, pattern, min) => {
      const { schema } = compileSchema({ fields: [{ name: 'x', validation: { pattern, min, max: 4 } }] });
      const native = new RegExp(`^(?:${nativeConstraints(schema.fields[0]).pattern})$`, 'v');
      const isTaken = validate(schema, { values: new Map([['x', value]]) }).problems.length === 0;
      // A browser does not match an empty input against its pattern.
      if (value && (isTaken || /^\w([\w ]*\w)?$/.test(value))) expect(native.test(value)).toBe(isTaken);
    }),
    { seed: 1, numRuns: 2000 },
  );
});
