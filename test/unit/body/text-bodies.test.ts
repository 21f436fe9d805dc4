import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { MAX_TEXT_BYTES } from '../../../src/platform/body/limits.js';
import { readFields, readJsonObject } from '../../../src/platform/body/read-body.js';
import { parseQuery } from '../../../src/platform/body/urlencoded.js';
import { ApiError } from '../../../src/platform/errors/api-error.js';
import {
  entriesOf,
  finish,
  JSON_TYPE,
  latin1,
  MULTIPART,
  openRequest,
  refusal,
  requestWith,
  RUNS,
  URLENCODED,
} from './incoming.js';

const nested = (depth) => '{"a":'.repeat(depth) + '1' + '}'.repeat(depth);
const keys = (count) => `{${Array.from({ length: count }, (_, index) => `"k${index}":1`).join()}}`;

test.each([
  ['repeats', URLENCODED, 'c=a&x=1&c=b&d[]=a', '{"c":["a","b"],"x":"1","d":["a"]}'],
  ['no nesting', URLENCODED, 'u.n=A&a[b]=1&__proto__=x', '{"u.n":"A","a[b]":"1","__proto__":"x"}'],
  ['a bracket first', URLENCODED, '[a]=1', '{"[a]":"1"}'],
  ['stray percent signs', URLENCODED, 'r=100%&a=%zz&&b=1+%2B1&c', '{"r":"100%","a":"%zz","b":"1 +1","c":""}'],
  ['windows-1252', URLENCODED, 'n=Ren%E9e+%80&Stra%C3%9Fe=1', '{"n":"Renée €","Straße":"1"}'],
  ['NUL and surrogates', URLENCODED, 'a%00=%C3%A9%ED%A0%80', '{"a\ufffd":"é\ufffd"}'],
  [
    'a late _charset_',
    URLENCODED,
    '%93%FA=%96%7B&_charset_=Shift_JIS',
    '{"日":"本","_charset_":"Shift_JIS"}',
  ],
  ['an empty _charset_', URLENCODED, '_charset_=&a=é', '{"_charset_":"","a":"é"}'],
  ['ISO-2022-JP', `${URLENCODED}; charset=ISO-2022-JP`, 'a=%1B%24BF%7C%1B%28B', '{"a":"日"}'],
  ['latin1 as browsers mean it', `${URLENCODED}; charset="ISO-8859-1"`, 'a=%80', '{"a":"€"}'],
  ['UTF-16 escapes', `${URLENCODED}; charset=UTF-16`, 'a=%FE%FF%00%E9', '{"a":"é"}'],
  ['a UTF-16 form', `${URLENCODED}; charset=UTF-16`, iconv.encode('a=é', 'utf-16be'), '{"a":"é"}'],
  ['a line from a file', URLENCODED, 'a=1&b=2%0A\r\n\r\n', '{"a":"1","b":"2\\n"}'],
  ['raw lines in a value', URLENCODED, 'a=1\n2\n', '{"a":"1\\n2\\n"}'],
  ['no type', undefined, 'zip=01234', '{"zip":"01234"}'],
  ['JSON with no type', undefined, ' {"a":"b=c"}', '{"a":"b=c"}'],
  ['JSON from curl -d', URLENCODED, '{"a":"1+1%20"}', '{"a":"1+1%20"}'],
  ['JSON as text with a BOM', 'text/plain', '\ufeff{"a":1}', '{"a":1}'],
  ['JSON in UTF-16', JSON_TYPE, iconv.encode('{"a":"日"}', 'utf-16'), '{"a":"日"}'],
  ['JSON in windows-1252', JSON_TYPE, latin1('{"a":"\xe9"}'), '{"a":"é"}'],
  [
    'JSON with _charset_',
    JSON_TYPE,
    latin1('{"a":"\x96\x7b","_charset_":"sjis"}'),
    '{"a":"本","_charset_":"sjis"}',
  ],
  ['JSON repeats', JSON_TYPE, '{"a":[1],"c[]":null,"a":2,"c[]":3}', '{"a":[[1],2],"c[]":[null,3]}'],
  ['JSON order', JSON_TYPE, '{"2":{"b":1,"1":2},"1":0}', '{"2":{"b":1,"1":2},"1":0}'],
  [
    'JSON scrubbing',
    JSON_TYPE,
    '{"a":[{"\\u0000":"\\ud800\\\\u0000"}]}',
    '{"a":[{"\ufffd":"\ufffd\\\\u0000"}]}',
  ],
  ['ten levels', JSON_TYPE, nested(10), nested(10)],
  ['1,000 keys', JSON_TYPE, keys(1000), keys(1000)],
  ['lines', 'text/plain', 'a=1=2\r\nm=x\r\n\r\ny\r\nc[]=+\r\n', '{"a":"1=2","m":"x\\r\\n\\r\\ny","c":["+"]}'],
  ['an empty body', JSON_TYPE, '', '{}'],
  ['a query string as text', 'text/plain', 'n=Ada+Example&m=Hi%21', '{"n":"Ada Example","m":"Hi!"}'],
  ['the same from a file', 'text/plain', 'a=1&b[]=2\n', '{"a":"1","b":["2"]}'],
  ['one encoded pair as text', 'text/plain', 'e=a%2Bb%40c.de', '{"e":"a+b@c.de"}'],
  [
    'pairs joined by hand',
    'text/plain',
    'e=a+b@c.de&m=5% & Zoë\nBye',
    '{"e":"a+b@c.de","m":"5% & Zoë\\nBye"}',
  ],
  ['a line that looks like pairs', 'text/plain', 'a=x+y&b=%41\r\n', '{"a":"x+y&b=%41"}'],
  ['lines without CRLF', 'text/plain', 'a=x+y&b=1\nc=2', '{"a":"x+y&b=1","c":"2"}'],
  ['one line of prose', 'text/plain', 'm=Tom & Jerry, 1+1', '{"m":"Tom & Jerry, 1+1"}'],
  ['a phone number among pairs', 'text/plain', 'n=Ada+&t=+1555&l=C++', '{"n":"Ada ","t":"+1555","l":"C++"}'],
  ['base64', 'text/plain', 's=YWJj+ZGVm==', '{"s":"YWJj+ZGVm=="}'],
  ['one phone number', 'text/plain', 'tel=+15550100', '{"tel":"+15550100"}'],
  ['one link', 'text/plain', 'u=https://example.com/?a=1&b=2', '{"u":"https://example.com/?a=1&b=2"}'],
  ['a name that starts like a boundary', URLENCODED, '--a=1&b=2', '{"--a":"1","b":"2"}'],
])('reads %s', async (_, type, body, expected) => {
  const members = (await entriesOf(type, body)).map((pair) =>
    pair.map((item) => JSON.stringify(item)).join(':'),
  );
  expect(`{${members.join()}}`).toBe(expected);
});

test.each(['9007199254740993', '1e400', '1e-400', '0.1234567890123456789012345'])(
  'keeps the digits of %s',
  async (literal) => {
    expect(await entriesOf(JSON_TYPE, `{"n":${literal}}`)).toEqual([['n', literal]]);
  },
);

test.each(['0.1', '1.50000000000000000000', '-12E+2', '9007199254740991', '0e999'])(
  'reads %s as a number',
  async (literal) => {
    expect(await entriesOf(JSON_TYPE, `{"n":${literal}}`)).toEqual([['n', Number(literal)]]);
  },
);

test.each([
  ['an array', URLENCODED, '[1]', refusal(400, 'invalid_body', 'array')],
  ['a scalar', JSON_TYPE, 'null', refusal(400, 'invalid_body', 'scalar')],
  ['a trailing comma', JSON_TYPE, '{"a":1,\n }', refusal(400, 'invalid_body', 'line 2, column 2')],
  ['a comment', JSON_TYPE, '{} // x', refusal(400, 'invalid_body', 'column 4')],
  ['broken JSON from curl -d', URLENCODED, "{a:'b=c'}", refusal(400, 'invalid_body', 'double quotes')],
  ['prose', 'text/plain', 'hello', refusal(400, 'invalid_body', 'name=value')],
  ['eleven levels', JSON_TYPE, nested(11), refusal(400, 'body_too_deep')],
  ['a megabyte of brackets', JSON_TYPE, '['.repeat(MAX_TEXT_BYTES), refusal(400, 'body_too_deep')],
  ['1,001 keys', JSON_TYPE, keys(1001), refusal(413, 'too_many_fields')],
  ['1,001 repeats', URLENCODED, 'a=1&'.repeat(1001), refusal(413, 'too_many_fields')],
  ['1,001 lines', 'text/plain', 'a=1\n'.repeat(1001), refusal(413, 'too_many_fields')],
  ['1,001 pairs as text', 'text/plain', Array(2000).fill('a=1').join('&'), refusal(413, 'too_many_fields')],
  ['one byte too many', URLENCODED, 'a'.repeat(MAX_TEXT_BYTES + 1), refusal(413, 'body_too_large')],
  ['XML', 'application/xml', '<a/>', refusal(415, 'unsupported_media_type', 'application/xml')],
  ...['klingon', 'base64', 'constructor', '__proto__'].map((name) => [
    `the charset ${name}`,
    URLENCODED,
    `_charset_=${name}`,
    refusal(415, 'unsupported_media_type', name),
  ]),
])('refuses %s', async (_, type, body, expected) => {
  await expect(entriesOf(type, body)).rejects.toMatchObject(expected);
});

test('reads a body of exactly the limit that has already arrived', async () => {
  const request = openRequest(URLENCODED);
  request.push(`a=${'x'.repeat(MAX_TEXT_BYTES - 2)}`);
  finish(request);
  expect((await readFields(request)).get('a')).toHaveLength(MAX_TEXT_BYTES - 2);
});

test('refuses by Content-Length before any byte arrives', async () => {
  const request = openRequest(JSON_TYPE, { 'content-length': String(MAX_TEXT_BYTES + 1) });
  await expect(readFields(request)).rejects.toMatchObject(refusal(413, 'body_too_large'));
});

test.each([
  ['gzip', gzipSync],
  ['deflate', deflateSync],
  ['deflate', deflateRawSync],
  ['br', brotliCompressSync],
])('decodes %s within the limit', async (encoding, compress) => {
  const read = (body) => entriesOf(URLENCODED, body, { headers: { 'content-encoding': encoding } });
  expect(await read(compress('a=1'))).toEqual([['a', '1']]);
  await expect(read(compress(Buffer.alloc(MAX_TEXT_BYTES + 1)))).rejects.toMatchObject(
    refusal(413, 'body_too_large'),
  );
  await expect(read(compress('a=1').subarray(0, 3))).rejects.toMatchObject(
    refusal(400, 'invalid_body', encoding),
  );
});

test('refuses an unknown compression', async () => {
  await expect(
    entriesOf(URLENCODED, 'a=1', { headers: { 'content-encoding': 'zstd' } }),
  ).rejects.toMatchObject(refusal(415, 'unsupported_media_type', 'zstd'));
});

test('readJsonObject takes JSON and nothing else', async () => {
  expect(await readJsonObject(requestWith(URLENCODED, '\ufeff{"a":1}'))).toEqual({ a: 1 });
  expect(await readJsonObject(requestWith(undefined, ''))).toEqual({});
  await expect(readJsonObject(requestWith(URLENCODED, 'a=1'))).rejects.toMatchObject({ status: 400 });
  await expect(readJsonObject(requestWith(MULTIPART, '{}'))).rejects.toMatchObject({ status: 415 });
});

test('parseQuery scrubs, lists and has no field limit', () => {
  expect(parseQuery('q=%00%E9&a=1&a=2&_charset_=x')).toEqual({ q: '\ufffdé', a: ['1', '2'], _charset_: 'x' });
  expect(parseQuery('a&'.repeat(2000)).a).toHaveLength(2000);
  expect(parseQuery(null)).toEqual({});
});

describe('properties', () => {
  const text = fc.string({ unit: 'grapheme' });
  const noise = (pieces) => fc.array(fc.constantFrom(...pieces), { maxLength: 8 }).map((all) => all.join(''));

  test('any pairs survive URLSearchParams, however the body is cut', async () => {
    const pairs = fc.uniqueArray(
      fc.tuple(
        text.filter((name) => !name.endsWith('[]')),
        text,
      ),
      { selector: ([name]) => name },
    );
    await fc.assert(
      fc.asyncProperty(pairs, fc.integer({ min: 1, max: 50 }), async (sent, chunkSize) => {
        expect(await entriesOf(URLENCODED, String(new URLSearchParams(sent)), { chunkSize })).toEqual(sent);
      }),
      RUNS,
    );
  });

  const named = (value, minLength) =>
    fc.uniqueArray(fc.tuple(fc.stringMatching(/^[a-z-][\w-]{0,8}$/), value), {
      selector: ([name]) => name,
      minLength,
    });

  test('a query string that fetch labels text/plain is read back', async () => {
    await fc.assert(
      fc.asyncProperty(
        named(text, 2),
        fc.integer({ min: 1, max: 50 }),
        fc.boolean(),
        async (sent, chunkSize, byHand) => {
          const body = byHand
            ? sent.map((pair) => pair.map(encodeURIComponent).join('=')).join('&')
            : String(new URLSearchParams(sent));
          expect(await entriesOf('text/plain;charset=UTF-8', body, { chunkSize })).toEqual(sent);
        },
      ),
      RUNS,
    );
  });

  test('what enctype="text/plain" sends is never decoded or split within a line', async () => {
    await fc.assert(
      fc.asyncProperty(named(noise([...'a=&+ é', '%41', '&b=']), 1), async (sent) => {
        expect(
          await entriesOf('text/plain', sent.map(([name, value]) => `${name}=${value}\r\n`).join('')),
        ).toEqual(sent);
      }),
      RUNS,
    );
  });

  test('whatever JSON.stringify writes is read back', async () => {
    await fc.assert(
      fc.asyncProperty(fc.jsonValue({ maxDepth: 4, stringUnit: 'grapheme' }), async (value) => {
        const read = await readJsonObject(requestWith(JSON_TYPE, JSON.stringify({ value }, null, 1)));
        expect(JSON.stringify(read)).toBe(JSON.stringify({ value }));
      }),
      RUNS,
    );
  });

  test('accepts exactly the JSON that JSON.parse accepts', async () => {
    await fc.assert(
      fc.asyncProperty(noise([...'[]{}",:\\01-.e \n', 'true', '"a"', 'u00e9']), async (value) => {
        const json = `{"a":${value}}`;
        const [ours, native] = await Promise.allSettled([
          entriesOf(JSON_TYPE, json),
          (async () => JSON.parse(json))(),
        ]);
        expect(ours.status).toBe(native.status);
      }),
      { ...RUNS, numRuns: 2000 },
    );
  });

  test('any bytes give storable text or a client error', async () => {
    const bytes = noise([
      ...'{}"=&%:\0\xff\xfe\xe9',
      '%00',
      '\xed\xa0\x80',
      '\r\n',
      '--XyZ',
      '_charset_=',
      'utf-16',
    ]);
    const type = fc.constantFrom(undefined, JSON_TYPE, 'text/plain', 'text/plain;charset=utf-16', MULTIPART);
    await fc.assert(
      fc.asyncProperty(type, bytes, (contentType, body) =>
        entriesOf(contentType, latin1(body)).then(
          (entries) =>
            entries.flat(2).every((item) => String(item).isWellFormed() && !String(item).includes('\0')),
          (error) => error instanceof ApiError && error.status < 500,
        ),
      ),
      { ...RUNS, numRuns: 2000 },
    );
  });
});
