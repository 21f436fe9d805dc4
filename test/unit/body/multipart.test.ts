import { buffer } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { MAX_TEXT_BYTES } from '../../../src/platform/body/limits.js';
import { entriesOf, latin1, multipart, MULTIPART, refusal, RUNS, URLENCODED } from './incoming.js';

async function read(body, { type = MULTIPART, ...options } = {}) {
  const received = [];
  const onUpload = async (upload) => {
    const entry = { upload, bytes: undefined };
    received.push(entry);
    entry.bytes = await buffer(upload.stream);
  };
  const fields = await entriesOf(type, body, { ...options, onUpload });
  return {
    fields,
    files: received.map(({ upload, bytes }) => [upload.field, upload.filename, bytes.toString('latin1')]),
  };
}

const FILE = ['name="f"; filename="a.txt"', 'x'];
const UNTOUCHED = ['name="f"; filename=""\r\nContent-Type: application/octet-stream', ''];

test('reads lists, odd names and line breaks as sent', async () => {
  const body = multipart(
    ['name="c[]"', 'a\r\nb\n'],
    ['name=Straße', '\0'],
    ['name="a%22;b\\"', ''],
    ['name="q\\"x"', '1'],
  );
  expect((await read(body)).fields).toEqual([
    ['c', ['a\r\nb\n']],
    ['Straße', '\ufffd'],
    ['a";b\\', ''],
    ['q"x', '1'],
  ]);
});

test('tells files from untouched inputs', async () => {
  const body = multipart(
    UNTOUCHED,
    ['name="f[]"; filename="Résumé 日本.pdf"', ''],
    ['name="g"; filename=""', 'x'],
    ['name="h"; filename="C:\\docs\\a.txt"', 'y'],
    [`name="i"; filename="e.txt"; filename*=UTF-8''%C3%A9.txt`, 'z'],
  );
  expect(await read(body)).toEqual({
    fields: [],
    files: [
      ['f', 'Résumé 日本.pdf', ''],
      ['g', '', 'x'],
      ['h', 'a.txt', 'y'],
      ['i', 'é.txt', 'z'],
    ],
  });
});

test('applies a late _charset_ to names, values and file names, unless a part has its own', async () => {
  const body = multipart(
    [latin1('name="\x95\x5c"'), latin1('\x93\xfa')],
    ['name="own"\r\nContent-Type: text/plain; charset=windows-1252', latin1('\x80')],
    [latin1('name="f"; filename="\x95\x5c.txt"'), 'x'],
    ['name="_charset_"', 'Shift_JIS'],
  );
  expect(await read(body)).toEqual({
    fields: [
      ['表', '日'],
      ['own', '€'],
      ['_charset_', 'Shift_JIS'],
    ],
    files: [['f', '表.txt', 'x']],
  });
});

test('reads a preamble, a part with no content and a compressed body', async () => {
  const body = gzipSync('hello\r\n--XyZ \r\ncontent-disposition: form-data;\r\n name=a\r\n\r\n--XyZ--');
  expect((await read(body, { headers: { 'content-encoding': 'gzip' } })).fields).toEqual([['a', '']]);
});

test.each(['\ufeff', '\n', '\r\n  '])('keeps the first field after %j', async (lead) => {
  const body = lead + multipart(['name=a', '1'], ['name=b', '2']);
  for (const options of [{}, { type: URLENCODED, chunkSize: 1 }])
    expect(Object.fromEntries((await read(body, options)).fields)).toEqual({ a: '1', b: '2' });
});

test('reads a body at every limit, and files do not count as text', async () => {
  const name = 'n'.repeat(MAX_TEXT_BYTES - 999);
  const big = ['name="f"; filename="b"', Buffer.alloc(2 * MAX_TEXT_BYTES)];
  const { fields, files } = await read(
    multipart(
      [`name="${name}"`, ''],
      ...Array(999).fill(['name=a', '']),
      ...Array(19).fill(FILE),
      big,
      UNTOUCHED,
    ),
  );
  expect([fields[0][0].length, fields[1][1].length, files.length, files[19][2].length]).toEqual([
    name.length,
    999,
    20,
    2 * MAX_TEXT_BYTES,
  ]);
});

test.each([
  ['a body cut short', multipart(FILE).subarray(0, -6), refusal(400, 'invalid_body', 'cut short')],
  [
    'lines that end in LF',
    String(multipart(FILE)).replaceAll('\r', ''),
    refusal(400, 'invalid_body', 'CRLF'),
  ],
  ['another boundary', '--other--', refusal(400, 'invalid_body', 'boundary')],
  ['a part with no name', multipart(['x=1', 'lost']), refusal(400, 'invalid_body', 'name')],
  [
    'a boundary in a value',
    multipart(['name=a', '1\r\n--XyZ2'], FILE),
    refusal(400, 'invalid_body', 'inside a part'),
  ],
  [
    'base64',
    multipart(['name=a\r\nContent-Transfer-Encoding: base64', 'eA==']),
    refusal(415, 'unsupported_media_type', 'base64'),
  ],
  [
    'an unknown charset',
    multipart(['name=a\r\nContent-Type: text/plain; charset=x9', '']),
    refusal(415, 'unsupported_media_type', 'x9'),
  ],
  [
    'endless parameters',
    multipart([`name=a${';'.repeat(99)}`, '']),
    refusal(400, 'invalid_body', 'parameters'),
  ],
  ['21 files', multipart(...Array(21).fill(FILE)), refusal(413, 'too_many_files')],
  ['1,001 fields', multipart(...Array(1001).fill(['name=a', ''])), refusal(413, 'too_many_fields')],
  ['too much text', multipart(['name=a', 'x'.repeat(MAX_TEXT_BYTES)]), refusal(413, 'body_too_large')],
  ['an endless preamble', 'x'.repeat(3 * MAX_TEXT_BYTES), refusal(413, 'body_too_large')],
])('refuses %s', async (_, body, expected) => {
  await expect(read(body)).rejects.toMatchObject(expected);
});

test('refuses a type with no boundary', async () => {
  await expect(read('x', { type: 'multipart/form-data' })).rejects.toMatchObject(
    refusal(400, 'invalid_body', 'no boundary'),
  );
});

test('with no upload handler, refuses a file but not an untouched input', async () => {
  await expect(entriesOf(MULTIPART, multipart(FILE))).rejects.toMatchObject(
    refusal(415, 'uploads_not_supported', '"f"'),
  );
  expect(await entriesOf(MULTIPART, multipart(UNTOUCHED, ['name=a', '1']))).toEqual([['a', '1']]);
});

const WRONG_TYPES = [
  `${URLENCODED}; charset=ISO-8859-1`,
  'application/json',
  'text/plain',
  'application/octet-stream',
  'multipart/form-data',
  'multipart/form-data; boundary=copied',
  'multipart/mixed',
  'false',
  '',
];

test.each(WRONG_TYPES)(
  'reads a file past the limit for text, and a compressed body, under "%s"',
  async (type) => {
    const body = multipart(['name="f"; filename="b"', Buffer.alloc(2 * MAX_TEXT_BYTES)], ['name=a', 'é']);
    const { fields, files } = await read(body, { type, headers: { 'content-length': String(body.length) } });
    expect([fields, files[0][2].length]).toEqual([[['a', 'é']], 2 * MAX_TEXT_BYTES]);
    expect(await read(gzipSync(multipart(FILE)), { type, headers: { 'content-encoding': 'gzip' } })).toEqual({
      fields: [],
      files: [['f', 'a.txt', 'x']],
    });
    await expect(read(body.subarray(0, -6), { type })).rejects.toMatchObject(
      refusal(400, 'invalid_body', 'cut short'),
    );
  },
);

test('whatever FormData writes is read back, however the body is cut or labelled', async () => {
  const text = fc.string({ unit: 'grapheme' });
  const pairs = fc.uniqueArray(
    fc.tuple(
      text.filter((name) => !/\[]$|\\"/.test(name)),
      text,
    ),
    { selector: ([name]) => name },
  );
  const content = fc.string({ unit: fc.constantFrom('\r\n', '\r', '-', '--', '\xff', 'a'), maxLength: 40 });
  await fc.assert(
    fc.asyncProperty(
      pairs,
      content,
      fc.integer({ min: 1, max: 200 }),
      fc.option(fc.constantFrom(...WRONG_TYPES), { freq: 2 }),
      async (sent, bytes, chunkSize, wrongType) => {
        const form = new FormData();
        form.append('f', new Blob([latin1(bytes)]), 'é "1".bin');
        for (const [name, value] of sent) form.append(name, value);
        const encoded = new Response(form);
        const type = wrongType ?? encoded.headers.get('content-type');
        expect(await read(await encoded.arrayBuffer(), { type, chunkSize })).toEqual({
          fields: sent,
          files: [['f', 'é "1".bin', bytes]],
        });
      },
    ),
    RUNS,
  );
});
