import { readdirSync, readFileSync } from 'node:fs';
import { send } from '../support/http.js';
import { startTestServer } from '../support/server.js';

let server;
beforeAll(async () => {
  server = await startTestServer();
});

const get = (path) => send(`${server.url}${path}`);
const searchFor = (q) => get(`/manual/search?${new URLSearchParams({ q })}`);

test.each([
  ['/manual', '/manual/', 'href="/manual/tutorial"'],
  ['/manual/forms', '/manual/forms.md', 'id="control-fields"'],
  ['/manual/errors', '/manual/errors/', 'id="form_closed"'],
])('%s and %s are the same page', async (path, other, content) => {
  const { status, text } = await get(path);
  expect([status, text]).toEqual([200, expect.stringContaining(content)]);
  expect((await get(other)).text).toBe(text);
});

test('the links from the index reach every page and image, and none is dead', async () => {
  const paths = new Set(['/manual/']);
  for (const path of paths) {
    const { status, text } = await get(path);
    expect([path, status]).toEqual([path, 200]);
    for (const [, link] of text.matchAll(/<(?:a|img)\b[^>]* (?:href|src)="(\/manual[^"#]*)/g))
      paths.add(link);
  }
  expect(paths.size).toBe(readdirSync('docs').length);
});

test('an image is served as it is', async () => {
  const { headers, bytes } = await get('/manual/images/inbox.png');
  expect([headers['content-type'], bytes.equals(readFileSync('docs/inbox.png'))]).toEqual([
    'image/png',
    true,
  ]);
});

test.each(['nope', '..%2FSECURITY.md', 'images/forms.md', 'images/..%2Finbox.png'])(
  '/manual/%s is not found',
  async (name) => {
    expect(await get(`/manual/${name}`)).toMatchObject({ status: 404, body: { error: 'not_found' } });
  },
);

test('a search links to sections, marks the words and says when it shows only the best', async () => {
  expect((await searchFor('idempotency')).text).toMatch(
    /href="\/manual\/forms#retries".*<mark>Idempotency<\/mark>/,
  );
  const { text } = await searchFor('form');
  expect([text.match(/class="hit"/g).length, text]).toEqual([30, expect.stringContaining('the best 30')]);
});

test('a query stays text, on a page that may run no script', async () => {
  const { text, headers } = await searchFor('"><b>zzz');
  expect(text).toMatch(/value="&quot;>&lt;b>zzz".*Nothing matches “&quot;>&lt;b>zzz”/s);
  expect(headers['content-security-policy']).toMatch(/^default-src 'none'(?!.*(script-src|unsafe))/);
});

test('a query may be absent or empty, and has at most 100 characters', async () => {
  for (const answer of [await get('/manual/search'), await searchFor(' ')])
    expect(answer.text).toContain('Type a few words');
  expect((await searchFor('a'.repeat(100))).status).toBe(200);
  expect(await searchFor('a'.repeat(101))).toMatchObject({
    status: 400,
    body: { errors: { q: ['Must have 0 to 100 characters.'] } },
  });
  expect((await get('/manual/search?q=a&q=b')).status).toBe(400);
});
