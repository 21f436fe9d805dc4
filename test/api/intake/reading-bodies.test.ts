import fc from 'fast-check';
import iconv from 'iconv-lite';
import { PUBLIC_DOORS } from '../../support/doors.js';
import { formData, send } from '../../support/http.js';
import { startTestServer } from '../../support/server.js';

let server, team;
beforeAll(async () => {
  server = await startTestServer();
  team = await server.createTeam();
});

const typed = (type, body) => ({ body, headers: { 'content-type': type } });
const URLENCODED = 'application/x-www-form-urlencoded';
const latin1 = (text) => Buffer.from(text, 'latin1');
const multipart = (...parts) =>
  typed(
    'multipart/form-data; boundary=b',
    latin1(
      `${parts.map(([head, value]) => `--b\r\nContent-Disposition: form-data; ${head}\r\n\r\n${value}\r\n`).join('')}--b--\r\n`,
    ),
  );
const nested = (depth) => `${'{"a":'.repeat(depth)}1${'}'.repeat(depth)}`;

const DOORS = {
  ...PUBLIC_DOORS,
  '/forms/{form}/submissions': (form, request) =>
    team.post(`/forms/${form.id}/submissions`, undefined, request),
};

/** The stored payload as the API spells it: parsing it here would reorder its keys. */
async function storedText(form) {
  const { text } = await team.get(`/forms/${form.id}/submissions`);
  return /"payload":(.*),"extra_fields":/s.exec(text)?.[1];
}

const inFormEncodings = (title, pairs, expected) => [
  [`${title}, urlencoded`, { form: pairs }, expected],
  [`${title}, multipart`, { multipart: formData(pairs) }, expected],
];
const inEveryEncoding = (title, pairs) => {
  const json = `{${pairs.map(([name, value]) => `${JSON.stringify(name)}:${JSON.stringify(value)}`).join()}}`;
  return [...inFormEncodings(title, pairs, json), [`${title}, JSON`, typed('application/json', json), json]];
};

// prettier-ignore
const READ = [
  ['fields beside a file', multipart(['name="a"', '1'], ['name="cv"; filename="cv.txt"', 'text']), '{"a":"1"}'],
  ['fields beside a named empty file', multipart(['name="a"', '1'], ['name="cv"; filename="cv.txt"', '']), '{"a":"1"}'],
  ...inFormEncodings('a repeated name', [['c', 'a'], ['c', 'b']], '{"c":["a","b"]}'),
  ...inFormEncodings('a name with []', [['c[]', 'a']], '{"c":["a"]}'),
  ...inEveryEncoding('names that look nested', [['user.name', 'Ada'], ['a[b]', '1'], ['n[21]', 'x']]),
  ...inEveryEncoding('the posted order', [['message', 'x'], ['name', 'y'], ['a', 'z'], ['2', 'b'], ['1', 'a']]),
  ...inEveryEncoding('unusual names', [['__proto__', 'a'], ['constructor', 'b'], ['Your Name', 'c'], ['Straße', 'd'], ['toJSON', 'e']]),
  ...inEveryEncoding('leading zeros', [['zip', '01234']]),
  ...inEveryEncoding('the text \\u0000', [['a', '\\u0000']]),
  ...inEveryEncoding('blank fields beside a filled one', [['a', ''], ['b', ' x ']]),
  ...inFormEncodings('NUL', [['a\0', 'b\0']], '{"a\uFFFD":"b\uFFFD"}'),
  ['JSON with a BOM', typed('application/json', '\uFEFF{"a":"é"}'), '{"a":"é"}'],
  ['JSON sent as text/plain', typed('text/plain;charset=UTF-8', '{"a":1}'), '{"a":1}'],
  ['JSON with no type', { body: '{"a":1}' }, '{"a":1}'],
  ['JSON labelled urlencoded', typed(URLENCODED, '{"a":"b=c&d"}'), '{"a":"b=c&d"}'],
  ['any other body with no type', { body: 'a=1&b=x+y' }, '{"a":"1","b":"x y"}'],
  ['enctype text/plain', typed('text/plain', 'a=1 + 1\r\nb=x&y\r\n'), '{"a":"1 + 1","b":"x&y"}'],
  ['a query string sent as text/plain', typed('text/plain;charset=UTF-8', 'name=Ada+Example&message=Hi'), '{"name":"Ada Example","message":"Hi"}'],
  ['declared windows-1252', typed(`${URLENCODED}; charset=windows-1252`, 'a=%80%E9'), '{"a":"€é"}'],
  ['_charset_ Shift_JIS', { form: 'a=%93%FA%96%7B&_charset_=Shift_JIS' }, '{"a":"日本"}'],
  ['_charset_ Shift_JIS, multipart', multipart(['name="a"', '\x93\xFA\x96\x7B'], ['name="_charset_"', 'Shift_JIS']), '{"a":"日本"}'],
  ['declared UTF-16', typed('application/json; charset=utf-16', iconv.encode('{"a":"日本"}', 'utf-16')), '{"a":"日本"}'],
  ['undeclared bytes that are not UTF-8', { form: 'name=Ren%E9e' }, '{"name":"Renée"}'],
  ['the same in multipart', multipart(['name="name"', 'Ren\xE9e']), '{"name":"Renée"}'],
  ['the same in JSON', typed('application/json', latin1('{"name":"Ren\xE9e"}')), '{"name":"Renée"}'],
  ['one stray byte in UTF-8', { form: 'a=Ro%EB+F%C3%A9t%C3%AE' }, '{"a":"Roë Fétî"}'],
  ['windows-1252 that is partly UTF-8 by chance', { form: 'a=%84gro%DF%93' }, '{"a":"„groß“"}'],
  ['stray percent signs', { form: 'rate=100%&a=%zz' }, '{"rate":"100%","a":"%zz"}'],
  ['NUL and lone surrogates at depth', typed('application/json', '{"\\ud800":[{"\\u0000":"\\udc00"}]}'), '{"\uFFFD":[{"\uFFFD":"\uFFFD"}]}'],
  ['a number past 2^53', typed('application/json', '{"n":9007199254740993,"m":1.5}'), '{"n":"9007199254740993","m":1.5}'],
  ['zero and false', { json: { a: 0, b: false } }, '{"a":0,"b":false}'],
  ['ten levels of JSON', typed('application/json', nested(10)), nested(10)],
  ['an untouched file input', multipart(['name="a"', '1'], ['name="cv"; filename=""', '']), '{"a":"1"}'],
];

// prettier-ignore
const REFUSED = [
  ['only blank and control fields', { form: '_subject=Hi&name=' }, 400, 'empty_submission', /empty/],
  ['no body', { method: 'POST' }, 400, 'empty_submission', /empty/],
  ['a JSON array', { json: [1] }, 400, 'invalid_body', /array|list/],
  ['a JSON scalar', { json: 5 }, 400, 'invalid_body', /object/],
  ['malformed JSON', typed('application/json', '{"a":'), 400, 'invalid_body', /JSON/],
  ['multipart with no boundary', typed('multipart/form-data', 'x'), 400, 'invalid_body', /boundary/],
  ['multipart cut short', typed('multipart/form-data; boundary=b', '--b\r\nContent-Disposition: form-data; name="a"\r\n\r\n1'), 400, 'invalid_body', /multipart/],
  ['eleven levels of JSON', typed('application/json', nested(11)), 400, 'body_too_deep', /10/],
  ['100,000 levels of JSON', typed('application/json', nested(100_000)), 400, 'body_too_deep', /10/],
  ['over 1 MB of JSON', { json: { a: 'x'.repeat(1 << 20) } }, 413, 'body_too_large', /1 MB/],
  ['over 1 MB of multipart text', { multipart: formData([['a', 'x'.repeat(3 << 20)]]) }, 413, 'body_too_large', /1 MB/],
  ['1,001 fields', { form: Array.from({ length: 1001 }, (_, n) => [`f${n}`, 'x']) }, 413, 'too_many_fields', /1,?000/],
  ['XML', typed('application/xml', '<a/>'), 415, 'unsupported_media_type', /application\/xml/],
];

describe.each(Object.entries(DOORS))('%s', (_, post) => {
  test.each([
    [`${URLENCODED}; charset=UTF-8`, 10],
    [URLENCODED, 2 << 20],
    ['application/json', 2 << 20],
    ['multipart/form-data', 10],
  ])('reads FormData under %s, with a file of %d bytes', async (type, size) => {
    const form = await team.createForm();
    const entries = [
      ['name', 'Zoë'],
      ['cv', new File(['x'.repeat(size)], 'cv.txt')],
    ];
    const answer = await post(form, { multipart: formData(entries), headers: { 'content-type': type } });
    expect(answer.status).toBeLessThan(300);
    const [{ payload, files }] = await team.stored(form);
    expect([payload, files.map(({ size_bytes }) => size_bytes)]).toEqual([{ name: 'Zoë' }, [size]]);
  });

  test.each(READ)('reads %s', async (_, request, expected) => {
    const form = await team.createForm();
    expect((await post(form, request)).status).toBeLessThan(300);
    expect(await storedText(form)).toBe(expected);
  });

  test.each(REFUSED)('refuses %s and stores nothing', async (_, request, status, error, cause) => {
    const form = await team.createForm();
    expect(await post(form, request)).toMatchObject({
      status,
      body: { error, message: expect.stringMatching(cause) },
    });
    expect(await team.stored(form)).toEqual([]);
  });
});

test('a body at the limits is stored whole', async () => {
  const form = await team.createForm();
  const json = Object.fromEntries(Array.from({ length: 1000 }, (_, n) => [`f${n}`, 'x'.repeat(1030)]));
  expect((await send(form.endpoint, { json })).status).toBe(200);
  expect((await team.stored(form))[0].payload).toEqual(json);
});

test('no body gives a 500', async () => {
  const form = await team.createForm();
  const type = fc.constantFrom(
    'application/json',
    URLENCODED,
    'text/plain; charset=utf-16',
    'multipart/form-data; boundary=b',
  );
  const pieces = fc.constantFrom(
    '{',
    '}',
    '"',
    ':',
    '[',
    ']',
    '\\u0000',
    '\\ud800',
    '%00',
    '%',
    '=',
    '&',
    'a',
    '_next',
    '--b',
    '\r\n',
    '\0',
  );
  const body = fc.oneof(
    fc.uint8Array().map(Buffer.from),
    fc.array(pieces).map((parts) => parts.join('')),
    fc
      .dictionary(fc.oneof(fc.string(), fc.constantFrom('_next', '_ts', '_idempotency_key')), fc.jsonValue())
      .map(JSON.stringify),
  );
  await fc.assert(
    fc.asyncProperty(
      type,
      body,
      async (type, body) => (await send(form.endpoint, typed(type, body))).status < 500,
    ),
    { seed: 1, numRuns: 300 },
  );
});
