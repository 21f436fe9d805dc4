import { OAuthCallers } from '../../src/oauth/oauth-callers.js';
import { Housekeeping } from '../../src/platform/background/housekeeping.js';
import { Outbound } from '../../src/platform/outbound/outbound.js';
import { issueResetLink } from '../../src/sign-in/password-resets.js';
import { BROWSER, send } from '../support/http.js';
import { serveOnLoopback } from '../support/loopback.js';
import { createTeamWithMembers } from '../support/members.js';
import { oauthClient, REDIRECT, register } from '../support/oauth.js';
import { startTestServer } from '../support/server.js';

let server, client, team;
const INVALID_GRANT = { status: 400, body: { error: 'invalid_grant' } };
const abilitiesOf = async ({ access_token }) =>
  (await server.app.get(OAuthCallers).find(access_token, '127.0.0.1'))?.abilities;
const grants = async (holder = team) => (await holder.get('/grants')).body.data;
const errorIn = ({ headers }) => new URL(headers.location).searchParams.get('error');

beforeAll(async () => {
  server = await startTestServer({ OUTBOUND_ALLOW: '127.0.0.1/32' });
  client = oauthClient(server, (await register(server)).body.client_id);
});
beforeEach(async () => {
  team = await createTeamWithMembers(server);
});
afterEach(() => jest.restoreAllMocks());

test('the metadata ignores the headers that name a host', async () => {
  const headers = { host: 'a.example', 'x-forwarded-host': 'b.example', 'x-forwarded-proto': 'https' };
  const read = async (name) => (await send(`${server.url}/.well-known/${name}`, { headers })).body;
  for (const name of ['oauth-protected-resource', 'oauth-protected-resource/mcp'])
    expect(await read(name)).toMatchObject({
      resource: `${server.url}/mcp`,
      authorization_servers: [server.url],
    });
  for (const name of ['oauth-authorization-server', 'openid-configuration'])
    expect(await read(name)).toMatchObject({
      issuer: server.url,
      authorization_endpoint: `${server.url}/oauth/authorize`,
      token_endpoint: `${server.url}/oauth/token`,
      registration_endpoint: `${server.url}/oauth/register`,
      code_challenge_methods_supported: ['S256'],
      client_id_metadata_document_supported: true,
    });
});

test('tokens carry what was chosen, are not stored, and do not open the REST API', async () => {
  const query = { scope: 'openid offline_access forms:read forms:write', nonce: 'n', prompt: 'consent' };
  const tokens = await client.connect(team, {
    query,
    abilities: ['forms:read', 'team:own', 'submissions:read'],
  });
  expect(tokens).toMatchObject({ scope: 'forms:read', expires_in: 3600 });
  expect(await abilitiesOf(tokens)).toEqual(['forms:read']);
  expect(await abilitiesOf({ access_token: tokens.refresh_token })).toBeUndefined();
  expect((await server.api(tokens.access_token).get('/forms')).status).toBe(401);
  const stored = JSON.stringify(await server.sql('SELECT * FROM oauth_records'));
  for (const secret of [tokens.access_token, tokens.refresh_token]) expect(stored).not.toContain(secret);
});

test('PKCE is required, and a code works once, with its verifier and redirect', async () => {
  expect(errorIn(await client.authorize({ code_challenge: '', code_challenge_method: '' }))).toBe(
    'invalid_request',
  );
  expect(errorIn(await client.authorize({ code_challenge_method: 'plain' }))).toBe('invalid_request');
  const code = await client.code(team);
  expect(await client.exchange(code, { code_verifier: 'w'.repeat(43) })).toMatchObject(INVALID_GRANT);
  expect(await client.exchange(code, { redirect_uri: `${REDIRECT}2` })).toMatchObject(INVALID_GRANT);
  const { body: tokens } = await client.exchange(code);
  expect(await abilitiesOf(tokens)).toEqual(['forms:read']);
  expect(await client.exchange(code)).toMatchObject(INVALID_GRANT);
  expect(await abilitiesOf(tokens)).toBeUndefined();
});

test('a loopback redirect may use another port, and the resource a final slash', async () => {
  const slashed = { resource: `${server.url}/mcp/` };
  const redirect_uri = REDIRECT.replace('7777', '7778');
  for (const [asked, exchanged] of [
    [slashed, slashed],
    [slashed, {}],
    [{}, slashed],
  ]) {
    const code = await client.code(team, { query: { redirect_uri, ...asked } });
    const { body } = await client.exchange(code, { redirect_uri, ...exchanged });
    expect(body).toMatchObject({ scope: 'forms:read' });
    expect((await client.refresh(body.refresh_token, slashed)).body).toMatchObject({ scope: 'forms:read' });
  }
  expect(await client.exchange(await client.code(team), { redirect_uri })).toMatchObject(INVALID_GRANT);
});

test('an altered redirect, an unknown client and a foreign audience are refused', async () => {
  const altered = [`${REDIRECT}/`, `${REDIRECT}?a=1`, REDIRECT.replace('127.0.0.1', 'localhost')].map(
    (redirect_uri) => ({ redirect_uri }),
  );
  for (const query of [...altered, { client_id: 'a\0b' }]) {
    const { status, headers } = await client.authorize(query);
    expect([status, headers.location]).toEqual([400, undefined]);
  }
  const page = await send(`${server.url}/oauth/authorize?client_id=x`, { headers: BROWSER });
  expect(page).toMatchObject({ status: 400, text: expect.stringContaining('cannot be connected') });
  const resource = 'https://other.example/mcp';
  expect(errorIn(await client.authorize({ resource }))).toBe('invalid_target');
  expect((await client.exchange(await client.code(team), { resource })).body.error).toBe('invalid_target');
});

test('refresh tokens rotate, and reuse ends the grant', async () => {
  const first = await client.connect(team);
  const { body: second } = await client.refresh(first.refresh_token);
  expect(await abilitiesOf(second)).toEqual(['forms:read']);
  expect(await client.refresh(first.refresh_token)).toMatchObject(INVALID_GRANT);
  expect(await client.refresh(second.refresh_token)).toMatchObject(INVALID_GRANT);
  expect(await abilitiesOf(second)).toBeUndefined();
});

test('so does reuse at the same moment', async () => {
  const { refresh_token } = await client.connect(team);
  const answers = await Promise.all([1, 2, 3, 4].map(() => client.refresh(refresh_token)));
  const refused = answers.filter(({ status }) => status !== 200);
  expect(refused.length).toBeGreaterThanOrEqual(3);
  for (const answer of refused) expect(answer).toMatchObject(INVALID_GRANT);
  expect(await grants()).toEqual([]);
});

test('consent refuses other sites, other teams and more than the role, and can be denied', async () => {
  const viewer = await team.addMember('viewer');
  const { page, decide } = await client.ask(viewer.user, { state: 's' });
  expect((await page()).headers['content-security-policy']).toContain("frame-ancestors 'none'");
  const form = { decision: 'allow', team: team.id, abilities: 'forms:read' };
  expect((await page(form, { 'sec-fetch-site': 'cross-site' })).status).toBe(403);
  for (const change of [
    { abilities: 'forms:write' },
    { abilities: '' },
    { team: (await server.createTeam()).id },
  ])
    expect((await page({ ...form, ...change })).status).toBe(400);
  expect(await decide({ decision: 'deny' })).toMatchObject({ error: 'access_denied', state: 's' });
  expect((await page(form)).status).toBe(404);
  expect(await grants(viewer)).toEqual([]);
});

test('a grant follows the role, and ends with the membership', async () => {
  const { user } = await team.addMember('editor');
  const tokens = await client.connect(team, { user, abilities: ['forms:read', 'forms:write'] });
  expect(await abilitiesOf(tokens)).toEqual(['forms:read', 'forms:write']);
  await team.put(`/team/members/${user.id}`, { role: 'viewer' });
  expect(await abilitiesOf(tokens)).toEqual(['forms:read']);
  await team.delete(`/team/members/${user.id}`);
  expect(await abilitiesOf(tokens)).toBeUndefined();
  expect(await client.refresh(tokens.refresh_token)).toMatchObject(INVALID_GRANT);
});

test('only its person lists and revokes a grant', async () => {
  const tokens = await client.connect(team);
  const [grant] = await grants();
  expect(grant).toMatchObject({ client_name: 'Chat', redirect_host: '127.0.0.1:7777', last_used_at: null });
  const admin = await team.addMember('admin');
  expect(await grants(admin)).toEqual([]);
  expect((await admin.delete(`/grants/${grant.id}`)).status).toBe(404);
  expect((await team.delete(`/grants/${grant.id}`)).status).toBe(200);
  expect(await abilitiesOf(tokens)).toBeUndefined();
  expect(await client.refresh(tokens.refresh_token)).toMatchObject(INVALID_GRANT);
  const log = await server.sql('SELECT action FROM audit_entries WHERE target_id = $1 ORDER BY id', [
    grant.id,
  ]);
  expect(log).toEqual([{ action: 'grant.created' }, { action: 'grant.revoked' }]);
});

test('a client can give up its grant', async () => {
  const { refresh_token: token } = await client.connect(team);
  expect((await send(`${server.url}/oauth/revoke`, { form: { client_id: client.id, token } })).status).toBe(
    200,
  );
  expect(await grants()).toEqual([]);
});

test('registration takes what chat clients send, within limits', async () => {
  for (const metadata of [
    { redirect_uris: ['https://chat.example/callback'], scope: 'chat', logo_uri: '', client_uri: null },
    {
      redirect_uris: ['editor://mcp/callback', 'http://localhost/'],
      grant_types: ['authorization_code', 'device_code'],
    },
  ])
    expect((await register(server, metadata)).status).toBe(201);
  for (const redirect_uris of [
    [],
    7,
    [7],
    ['javascript:alert(1)'],
    ['http://chat.example/'],
    [`${REDIRECT}${'a'.repeat(9000)}`],
  ])
    expect((await register(server, { redirect_uris })).status).toBe(400);

  const { client_id, client_secret } = (
    await register(server, { token_endpoint_auth_method: 'client_secret_post' })
  ).body;
  const { refresh_token } = await oauthClient(server, client_id, { client_secret }).connect(team);
  expect(
    (await oauthClient(server, client_id, { client_secret: 'wrong' }).refresh(refresh_token)).status,
  ).toBe(401);

  const flood = await Promise.all(
    Array.from({ length: 61 }, () => register(server, {}, { localAddress: '127.0.0.3' })),
  );
  expect(flood.filter(({ status }) => status === 429)).toHaveLength(1);
});

test('expired tokens, their grants and unused clients are swept', async () => {
  const tokens = await client.connect(team);
  const unused = oauthClient(server, (await register(server)).body.client_id);
  await server.sql(`UPDATE oauth_clients SET created_at = now() - interval '8 days'`);
  await server.sql(`UPDATE oauth_grants SET created_at = now() - interval '1 day'`);
  await server.app.get(Housekeeping).run();
  expect(await abilitiesOf(tokens)).toEqual(['forms:read']);
  expect([(await unused.authorize()).status, (await client.authorize()).status]).toEqual([400, 303]);
  await server.sql(`UPDATE oauth_records SET expires_at = now() - interval '1 second'`);
  expect(await abilitiesOf(tokens)).toBeUndefined();
  await server.app.get(Housekeeping).run();
  expect(await grants()).toEqual([]);
});

test('a metadata document is fetched through the address guard', async () => {
  const asked = [];
  const serve = async (host) => {
    const origin = await serveOnLoopback(({ headers, url }, response) => {
      asked.push(host);
      const client_id = `https://${headers.host}/client.json`;
      response.end(
        JSON.stringify({ client_id, client_name: url, redirect_uris: ['http://127.0.0.1/callback'] }),
      );
    }, host);
    return origin.replace('http:', 'https:');
  };
  // Only TLS is left out: the guard and the request are real.
  const outbound = server.app.get(Outbound);
  const sendOut = outbound.send.bind(outbound);
  jest
    .spyOn(outbound, 'send')
    .mockImplementation((request) => sendOut({ ...request, url: request.url.replace('https:', 'http:') }));

  const [allowed, barred] = [await serve('127.0.0.1'), await serve('127.0.0.2')];
  expect(await abilitiesOf(await oauthClient(server, `${allowed}/client.json`).connect(team))).toEqual([
    'forms:read',
  ]);
  for (const id of [`${allowed}/another.json`, `${barred}/client.json`])
    expect((await oauthClient(server, id).authorize()).body.error).toBe('invalid_client');
  expect(asked).not.toContain('127.0.0.2');
});

test("a password reset disconnects that user's apps, and nobody else's", async () => {
  const { user } = await team.addMember('viewer');
  const [own, other] = [await client.connect(team), await client.connect(team, { user })];
  const token = await issueResetLink(server.runtime.database, team.user.id, server.url);
  await server.api().post('/auth/reset-password', { token, password: 'a new long password' });
  expect(await abilitiesOf(own)).toBeUndefined();
  expect(await client.refresh(own.refresh_token)).toMatchObject(INVALID_GRANT);
  expect(await abilitiesOf(other)).toEqual(['forms:read']);
  expect((await team.get('/audit-log')).body.data.map(({ action }) => action)).toContain('grant.revoked');
});
