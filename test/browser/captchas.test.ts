import { solveChallenge } from 'altcha-lib';
import { deriveKey } from 'altcha-lib/algorithms/pbkdf2';
import { Housekeeping } from '../../src/platform/background/housekeeping.js';
import { CAPTCHA_FIELDS, captchaWidget } from '../../src/spam/captcha-widget.js';
import { describeInBrowser, launchBrowser } from '../support/browser.js';
import { send } from '../support/http.js';
import { captureErrors } from '../support/logged-errors.js';
import { serveOnLoopback } from '../support/loopback.js';
import { mailsTo } from '../support/mail.js';
import { startTestServer } from '../support/server.js';
import { LOOPBACK_ONLY } from '../support/webhooks.js';
import { text } from 'node:stream/consumers';

let server, team;
const used = new Set();

async function siteVerify(request, response) {
  const {
    secret,
    response: token,
    remoteip,
    sitekey,
  } = Object.fromEntries(new URLSearchParams(await text(request)));
  const refuse = (code) => response.end(JSON.stringify({ success: false, 'error-codes': [code] }));
  if (token === 'outage') return response.writeHead(503).end('Down');
  if (secret !== `secret of ${request.url.slice(1)}`) return refuse('invalid-input-secret');
  if (token.startsWith('code:')) return refuse(token.slice(5));
  if (sitekey && !token.endsWith(sitekey)) return refuse('sitekey-secret-mismatch');
  if (!token.startsWith('good') || used.has(token) || !remoteip) return refuse('invalid-input-response');
  used.add(token);
  response.end(JSON.stringify({ success: true, score: token.endsWith('low') ? 0.3 : 0.9 }));
}

beforeAll(async () => {
  const url = await serveOnLoopback(siteVerify);
  server = await startTestServer({
    ...LOOPBACK_ONLY,
    TURNSTILE_VERIFY_URL: `${url}/turnstile`,
    HCAPTCHA_VERIFY_URL: `${url}/hcaptcha`,
    RECAPTCHA_VERIFY_URL: `${url}/recaptcha`,
  });
  team = await server.createTeam();
});

const schema = { fields: [{ type: 'email', name: 'email' }] };
const formWith = (provider, secret, owner = team) =>
  owner.createForm({ schema, spam: { captcha: { provider, secret } } });
const post = (form, token, email = 'ada@example.com') =>
  send(form.endpoint, { json: { email, [CAPTCHA_FIELDS[form.spam.captcha.provider]]: token } });

test.each(['turnstile', 'hcaptcha', 'recaptcha'])(
  'a %s token works once and survives a typo',
  async (provider) => {
    const form = await formWith(provider, `secret of ${provider}`);
    const token = `good-${provider}`;
    expect(Object.keys((await post(form, token, 'typo')).body.errors)).toEqual(['email']);
    expect((await post(form, token)).status).toBe(200);
    for (const bad of [token, 'bad', undefined]) {
      const { status, body } = await post(form, bad);
      expect([status, Object.keys(body.errors)]).toEqual([422, [CAPTCHA_FIELDS[provider]]]);
    }
    expect((await team.stored(form)).map(({ payload }) => payload)).toEqual([{ email: 'ada@example.com' }]);
    expect((await team.post(`/forms/${form.id}/submissions`, { email: 'bot@example.com' })).status).toBe(201);
  },
);

test("an error that a visitor's token can cause is a 422, and hCaptcha is told the site key", async () => {
  for (const [provider, token] of [
    ['hcaptcha', 'good-for-another-site'],
    ['recaptcha', 'code:invalid-keys'],
    ['turnstile', 'code:timeout-or-duplicate'],
  ]) {
    const captcha = { provider, secret: `secret of ${provider}`, site_key: 'ours' };
    const form = await team.createForm({ spam: { captcha } });
    expect([provider, (await post(form, token)).status, await team.stored(form)]).toEqual([
      provider,
      422,
      [],
    ]);
    expect((await post(form, `good-${provider}-ours`)).status).toBe(200);
  }
});

const postWithKey = (form, token, key, email = 'ada@example.com') =>
  send(form.endpoint, { json: { email, 'cf-turnstile-response': token, _idempotency_key: key } });

test('simultaneous retries share one token and one answer', async () => {
  const form = await formWith('turnstile', 'secret of turnstile');
  const answers = await Promise.all([1, 2, 3].map(() => postWithKey(form, 'good-at-once', 'key')));
  const stored = await team.stored(form);
  expect(stored).toHaveLength(1);
  expect(answers.map(({ body }) => body.id)).toEqual(Array(3).fill(stored[0].id));
});

test('a token outlives a failed commit, for that post alone', async () => {
  const form = await formWith('turnstile', 'secret of turnstile');
  const logged = captureErrors(server, /constraint "broken"/);
  await server.sql(`ALTER TABLE submissions ADD CONSTRAINT broken CHECK (form_id <> '${form.id}')`);
  expect((await postWithKey(form, 'good-retried', 'key')).status).toBeGreaterThanOrEqual(500);
  expect(logged).toEqual(['A request failed']);
  await server.sql('ALTER TABLE submissions DROP CONSTRAINT broken');
  expect((await postWithKey(form, 'good-retried', 'other key')).status).toBe(422);
  expect((await postWithKey(form, 'good-retried', 'key', 'bo@example.com')).status).toBe(422);
  expect((await postWithKey(form, 'good-retried', 'key')).status).toBe(200);
  expect(await team.stored(form)).toHaveLength(1);
});

test('min_score is checked, and a change keeps the secret, which is never shown', async () => {
  const form = await formWith('recaptcha', 'secret of recaptcha');
  expect((await post(form, 'good-1-low')).status).toBe(422);
  const { body } = await team.put(`/forms/${form.id}`, { spam: { captcha: { min_score: 0.2 } } });
  expect(body.data.spam.captcha).toEqual({ provider: 'recaptcha', site_key: null, min_score: 0.2 });
  expect([(await post(form, 'good-2-low')).status, (await post(form, 'bad')).status]).toEqual([200, 422]);
  expect(JSON.stringify(await server.sql('SELECT spam FROM forms'))).not.toContain('secret of');
});

test.each([
  ['wrong', 'good', 'refused the secret'],
  ['secret of turnstile', 'outage', 'status 503'],
])(
  'with the secret "%s" and %s, posts are kept and the owner is mailed once',
  async (secret, token, cause) => {
    const owner = await server.createTeam();
    const form = await formWith('turnstile', secret, owner);
    await Promise.all([post(form, token), post(form, token)]);
    expect((await owner.stored(form)).map(({ spam }) => spam.reason)).toEqual([null, null]);
    const mails = await mailsTo(server, owner.user.email);
    expect(mails.map((mail) => mail.text)).toEqual([expect.stringContaining(cause)]);
  },
);

test('an ALTCHA solution works once, on its own form, before it expires', async () => {
  const [form, other] = [await formWith('altcha'), await formWith('altcha')];
  const { body: challenge } = await send(`${form.endpoint}/challenge`);
  const solution = await solveChallenge({ challenge, deriveKey });
  const token = btoa(JSON.stringify({ challenge, solution }));
  const unsolved = btoa(JSON.stringify({ challenge, solution: { counter: 1, derivedKey: '00' } }));
  for (const bad of [unsolved, 'x', btoa('null'), btoa('{}')])
    expect((await post(form, bad)).status).toBe(422);
  expect((await post(other, token)).status).toBe(422);

  const clock = jest.spyOn(Date, 'now').mockReturnValue(Date.now() + 3_700_000);
  expect((await post(form, token).finally(() => clock.mockRestore())).status).toBe(422);

  const answers = await Promise.all([1, 2, 3].map(() => post(form, token)));
  expect(answers.map(({ status }) => status).sort()).toEqual([200, 422, 422]);
  await server.sql(`UPDATE captcha_marks SET expires_at = now() - interval '1 second'`);
  await server.app.get(Housekeeping).run();
  expect(await server.sql('SELECT key FROM captcha_marks')).toEqual([]);
  expect((await send(`${(await team.createForm()).endpoint}/challenge`)).status).toBe(404);
});

describeInBrowser('the ALTCHA widget', () => {
  test('works on another origin under a strict policy', async () => {
    const form = await formWith('altcha');
    const { scripts, element, sources } = captchaWidget(form, server.url);
    const attributes = Object.entries(element.attributes).map(([name, value]) => `${name}="${value}"`);
    const policy = Object.entries(sources).map(([name, list]) => `${name} ${list.join(' ')}`);
    const site = await serveOnLoopback((_, response) => {
      response.setHeader('Content-Type', 'text/html');
      response.setHeader('Content-Security-Policy', ["default-src 'none'", ...policy].join('; '));
      response.end(`<script type="module" src="${scripts[0].src}"></script>
        <form method="post" action="${form.endpoint}"><input name="email">
        <${element.tag} ${attributes.join(' ')}></${element.tag}><button id="send">Send</button></form>`);
    });
    const page = await (await launchBrowser()).newPage();
    const errors = [];
    page.on('console', (line) => /Content Security/.test(line.text()) && errors.push(line.text()));
    await page.goto(site);
    await page.fill('[name=email]', 'ada@example.com');
    await page.waitForSelector('[data-state=verified]');
    expect(errors).toEqual([]);
    await page.click('#send');
    await page.waitForURL(/thanks/);
    expect((await team.stored(form)).map(({ payload }) => payload)).toEqual([{ email: 'ada@example.com' }]);
  });
});
