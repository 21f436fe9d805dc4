import { randomUUID } from 'node:crypto';
import fc from 'fast-check';
import { Settings } from '../../src/platform/config/settings.js';
import { ownPath } from '../../src/sign-in/oidc/oidc-attempts.js';
import { send } from '../support/http.js';
import { startOidcProvider } from '../support/oidc-provider.js';
import { startTestServer } from '../support/server.js';
import { cookieOf, PASSWORD, sessionOf, signIn } from '../support/sign-in.js';

let provider, server, openServer, whileDown;

beforeAll(async () => {
  provider = await startOidcProvider();
  server = await startTestServer({ ...provider.settings, ROLE: 'api' });
  openServer = await startTestServer({ ...server.environment, SIGNUP: 'open' });
  whileDown = await server.api().get('/auth/oidc');
  provider.open([server, openServer]);
});

const newPerson = (claims = {}) => ({
  sub: randomUUID(),
  email: `${randomUUID()}@example.com`,
  email_verified: true,
  ...claims,
});
const member = async () => newPerson({ email: (await server.createTeam()).user.email });
const sessionCookie = (answer) =>
  answer.headers['set-cookie']?.find((line) => line.startsWith('formhold_session='))?.split(';')[0];
const as = (answer) => server.api(undefined, { cookie: sessionCookie(answer) });
const finish = ({ url, cookie }) => send(url, { headers: { cookie, 'sec-fetch-site': 'cross-site' } });
const enter = async (person, options) => finish(await begin(person, options));
const accountsOf = ({ email }) => server.sql('SELECT FROM users WHERE email = $1', [email]);

async function begin(person, { at = server, next = '', alter = {} } = {}) {
  const started = await at.api().get(`/auth/oidc?${new URLSearchParams({ next })}`);
  const target = new URL(started.headers.location);
  for (const [name, value] of Object.entries(alter)) target.searchParams.set(name, value);
  return { url: await provider.visit(target, person), cookie: cookieOf(started) };
}

function expectRefusal(answer, code) {
  expect([answer.status, answer.headers.location]).toEqual([302, `/app/sign-in?error=${code}`]);
  expect(sessionCookie(answer)).toBeUndefined();
}

test('a provider that is down fails only the sign-in', () => expectRefusal(whileDown, 'oidc_failed'));

test('the options name what is on, and without the settings the routes are absent', async () => {
  const plain = await startTestServer({
    DATABASE_URL: server.environment.DATABASE_URL,
    DATA_DIR: server.environment.DATA_DIR,
    ROLE: 'api',
  });
  expect((await plain.api().get('/auth/options')).body.data).toEqual({
    sign_up: false,
    mail: false,
    oidc: null,
  });
  expect((await openServer.api().get('/auth/options')).body.data).toEqual({
    sign_up: true,
    mail: false,
    oidc: { label: 'Acme ID' },
  });
  for (const path of ['/auth/oidc', '/auth/oidc/callback'])
    expect((await plain.api().get(path)).status).toBe(404);
});

test('the settings come together, with https beyond loopback', () => {
  expect(() => new Settings({ OIDC_CLIENT_ID: 'formhold' })).toThrow('OIDC_CLIENT_SECRET must be set');
  expect(() => new Settings({ ...provider.settings, OIDC_ISSUER: 'http://127.0.0.1.example.com' })).toThrow(
    'OIDC_ISSUER must start with https://',
  );
});

test('a verified address links its account, which the subject opens from then on', async () => {
  const { user } = await server.createTeam({ password: PASSWORD });
  const person = newPerson({ email: user.email.toUpperCase() });
  const first = await enter(person, { next: '/app/forms?page=2' });
  expect(first.headers.location).toBe('/app/forms?page=2');
  expect((await as(first).get('/me')).text).toContain(user.id);
  expect((await signIn(server, user.email)).status).toBe(200);
  const later = await enter({ ...(await member()), sub: person.sub });
  expect((await as(later).get('/me')).text).toContain(user.id);
});

test('a confined account loses its password and sessions', async () => {
  const person = newPerson();
  const team = await server.createTeam();
  const { link } = (await team.post('/team/invitations', { email: person.email, role: 'viewer' })).body;
  const earlier = sessionOf(
    server,
    await server.api().post('/auth/accept-invitation', { token: link, password: PASSWORD }),
  );
  await server.createTeam({ owner: person.email });
  expect((await earlier.get('/teams')).body.data).toHaveLength(1);
  expect((await as(await enter(person)).get('/teams')).body.data).toHaveLength(2);
  expect((await earlier.get('/teams')).status).toBe(401);
  expect((await signIn(server, person.email)).status).toBe(401);
});

test('a stranger is refused until invited', async () => {
  const person = newPerson();
  expectRefusal(await enter(person), 'oidc_no_account');
  expect(await accountsOf(person)).toEqual([]);
  const team = await server.createTeam();
  await team.post('/team/invitations', { email: person.email, role: 'editor' });
  expect((await as(await enter(person)).get('/teams')).body.data).toMatchObject([
    { id: team.id, role: 'editor' },
  ]);
  expect((await team.get('/team/invitations')).body.data).toEqual([]);
});

test('open sign-up gives a stranger a free team', async () => {
  const answer = await enter(newPerson(), { at: openServer });
  expect((await as(answer).get('/teams')).body.data).toMatchObject([{ plan: 'free', role: 'owner' }]);
});

test.each([false, 'false', undefined])(
  'email_verified %p neither links nor makes an account',
  async (email_verified) => {
    const stranger = newPerson({ email_verified });
    expectRefusal(await enter({ ...(await member()), email_verified }), 'oidc_unverified');
    expectRefusal(await enter(stranger, { at: openServer }), 'oidc_unverified');
    expect(await accountsOf(stranger)).toEqual([]);
  },
);

test('an address that only folds to another does not link it', async () => {
  await server.createTeam({ owner: 'kiosk@example.com' });
  expectRefusal(await enter(newPerson({ email: '\u212Aiosk@example.com' })), 'oidc_unverified');
});

test.each(['state', 'nonce'])('a wrong %s is refused', async (name) => {
  expectRefusal(await enter(await member(), { alter: { [name]: 'another' } }), 'oidc_failed');
});

test('a callback needs its own cookie, and works once', async () => {
  const attempt = await begin(await member());
  const another = cookieOf(await server.api().get('/auth/oidc'));
  for (const cookie of ['', 'formhold_oidc=garbage', another])
    expectRefusal(await finish({ ...attempt, cookie }), 'oidc_failed');
  expect(sessionCookie(await finish(attempt))).toBeDefined();
  expectRefusal(await finish(attempt), 'oidc_failed');
});

test.each(['https://example.com/', '//example.com', '/\\example.com', '/.//example.com'])(
  'next=%s leads to the dashboard',
  async (next) => {
    expect((await enter(await member(), { next })).headers.location).toBe('/app');
  },
);

test('no next leaves the origin or breaks a header', () => {
  const origin = 'https://forms.example.com';
  const parts = fc.array(
    fc.constantFrom('/', '\\', '.', '..', '\t', '\n', '@', ':', '%2f', '?', '#', 'é', 'example.org'),
  );
  const staysHome = fc.property(parts, (pieces) => {
    const path = ownPath(`/${pieces.join('')}`, origin);
    expect(new URL(path, origin).origin).toBe(origin);
    expect(path).toMatch(/^\/[!-~]*$/);
  });
  fc.assert(staysHome, { seed: 1, numRuns: 500 });
});

test('a next that would make the cookie too long for a proxy is dropped', () => {
  const nextWith = (character) => ownPath('/app/forms?'.padEnd(1000, character), 'https://forms.example.com');
  expect(nextWith('a')).toHaveLength(1000);
  expect(nextWith('\\')).toBe('/app');
});

test('an address in the ID token is enough', async () => {
  provider.open([server], {
    conformIdTokenClaims: false,
    findAccount: (_, sub) => ({ accountId: sub, claims: (use) => (use === 'id_token' ? person : { sub }) }),
  });
  const person = await member();
  try {
    expect((await as(await enter(person)).get('/me')).text).toContain(person.email);
  } finally {
    provider.open([server, openServer]);
  }
});
