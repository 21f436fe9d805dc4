import { send } from '../support/http.js';
import { startTestServer } from '../support/server.js';

let team;
beforeAll(async () => {
  team = await (await startTestServer()).createTeam();
});

async function reasonFor(spam, json) {
  const form = await team.createForm({ spam });
  expect((await send(form.endpoint, { json })).status).toBe(200);
  const [stored] = await team.stored(form);
  expect(stored.status === 'spam').toBe(stored.spam.reason !== null);
  return stored.spam.reason;
}

const now = () => Math.floor(Date.now() / 1000);
const PITCH = 'Dear friend, get on the first page of Google with our backlinks. Order now!';

test.each([
  ['word', 'casino', 'Best CASINO!', 'Casinos'],
  ['word', 'казино', 'Лучшее КАЗИНО.', 'казиноман'],
  ['word', 'straße', 'STRASSE', 'Hauptstraße'],
  ['word', '赌场', '最好的赌场在这里', '赌 场'],
  ['word', 'seo', '最高のＳＥＯ対策', 'Seoul'],
  ['word', 'c++ jobs', 'C++\n jobs', 'c jobs'],
  ['pattern', '^buy \\d+', 'Buy 20', 'I buy 20'],
  ['address', 'Bot@Example.com', 'BOT@example.com', 'robot@example.com'],
  ['domain', 'spam.example', 'See https://www.spam.example/x.', 'nospam.example spam.example.org'],
  ['domain', 'bücher.example', 'a@BÜCHER.example', 'a@bucher.example'],
])('a %s rule blocks %s', async (type, value, hit, miss) => {
  const spam = { rules: [{ type, value }] };
  expect(await reasonFor(spam, { nested: { list: [hit] } })).toContain(`rule: blocked ${type}`);
  expect(await reasonFor(spam, { message: miss })).toBeNull();
});

test("an address rule matches the visitor's IP address", async () => {
  const blocking = (value) => reasonFor({ rules: [{ type: 'address', value }] }, { a: 'Hi' });
  expect(await blocking('127.0.0.0/8')).toBe('rule: blocked address "127.0.0.0/8"');
  expect(await blocking('2001:db8::/32')).toBeNull();
});

test('an allow rule beats all but a honeypot, and a mere link does not meet it', async () => {
  const rules = [
    { type: 'word', value: 'backlinks', action: 'block' },
    { type: 'domain', value: 'example.com', action: 'allow' },
  ];
  const post = { email: 'ada@mail.example.com', message: PITCH, _ts: now() };
  expect(await reasonFor({ rules }, post)).toBeNull();
  expect(await reasonFor({ rules }, { ...post, _gotcha: 'x' })).toMatch(/^honeypot/);
  expect(await reasonFor({ rules }, { ...post, email: 'https://example.com' })).toMatch(/^rule/);
});

test('only a fresh _ts is spam', async () => {
  expect(await reasonFor({}, { a: 'Hi', _ts: now() })).toMatch(/^timing/);
  for (const _ts of [now() - 3, now() + 600, Date.now(), 'soon', ''])
    expect(await reasonFor({}, { a: 'Hi', _ts })).toBeNull();
});

test('a runaway pattern does not match, and the post is kept', async () => {
  const rules = [{ type: 'pattern', value: '^(a+)+$' }];
  expect(await reasonFor({ rules }, { a: `${'a'.repeat(50)}!` })).toBeNull();
});

test.each([
  [{ rules: [{ type: 'pattern', value: '(' }] }, 'spam.rules.0.value'],
  [{ rules: [{ type: 'address', value: '10.0.0.0/99' }] }, 'spam.rules.0.value'],
  [{ rules: [{ type: 'word', value: ' ' }] }, 'spam.rules.0.value'],
  [{ captcha: {} }, 'spam.captcha.provider'],
  [{ captcha: { provider: 'turnstile' } }, 'spam.captcha.secret'],
  [{ captcha: { provider: 'recaptcha', secret: 's', min_score: 2 } }, 'spam.captcha.min_score'],
])('%j is refused', async (spam, key) => {
  const { status, body } = await team.post('/forms', { name: 'Contact', spam });
  expect([status, Object.keys(body.errors)]).toEqual([400, [key]]);
});

test('the heuristics say why, and can be turned off', async () => {
  expect(await reasonFor({}, { message: PITCH })).toMatch(/^heuristics: .*"backlinks"/);
  expect(await reasonFor({ heuristics: false }, { message: PITCH })).toBeNull();
});
