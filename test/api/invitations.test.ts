import { randomUUID } from 'node:crypto';
import { send } from '../support/http.js';
import { jobsDone, linkIn, mailsTo, startSmtpServer } from '../support/mail.js';
import { createTeamWithMembers } from '../support/members.js';
import { startTestServer } from '../support/server.js';
import { PASSWORD, sessionOf, signIn, tokenIn } from '../support/sign-in.js';

let server, team;
beforeAll(async () => (server = await startTestServer()));
beforeEach(async () => (team = await server.createTeam()));

const invite = (email = `${randomUUID()}@example.com`, role = 'editor', by = team) =>
  by.post('/team/invitations', { email, role });
const accept = ({ body }, password = PASSWORD) =>
  server.api().post('/auth/accept-invitation', { token: tokenIn(body.link), password });
const mint = async (settings) => (await team.post('/tokens', { name: 'Bot', ...settings })).body;

test('a new person joins once, with the role, and it is audited', async () => {
  const invited = await invite('ada@example.com', 'viewer');
  expect((await mailsTo(server, 'ada@example.com')).map(linkIn)).toEqual([invited.body.link]);
  expect((await team.get('/team/invitations')).body.data).toEqual([invited.body.data]);
  expect((await accept(invited, 'short')).status).toBe(400);

  const answers = await Promise.all([accept(invited), accept(invited)]);
  expect(answers.map(({ status }) => status).sort()).toEqual([200, 404]);
  const member = sessionOf(
    server,
    answers.find(({ status }) => status === 200),
  );
  expect((await member.get('/me')).body.data).toMatchObject({ role: 'viewer', team: { id: team.id } });
  expect((await member.post('/forms', { name: 'Mine' })).status).toBe(403);
  expect((await invite('ada@example.com')).body.error).toBe('already_member');
  const actions = (await team.get('/audit-log')).body.data.map(({ action }) => action);
  expect(actions).toEqual(expect.arrayContaining(['invitation.created', 'invitation.accepted']));
});

test('the page escapes the name, and only its form joins', async () => {
  await server.sql(`UPDATE teams SET name = '<b>Acme' WHERE id = $1`, [team.id]);
  const { link } = (await invite()).body;
  expect((await send(link)).text).toContain('Join &lt;b>Acme');
  const form = { password: PASSWORD };
  expect((await send(link, { form, headers: { origin: 'https://example.com' } })).status).toBe(403);
  expect((await sessionOf(server, await send(link, { form })).get('/me')).body.data.role).toBe('editor');
});

test('with SMTP_URL only the addressee gets the link', async () => {
  const smtp = await startSmtpServer();
  const mailing = await startTestServer({ SMTP_URL: smtp.url, MAIL_FROM: 'forms@example.com' });
  const invited = await invite('ada@example.com', 'admin', await mailing.createTeam());
  expect(Object.keys(invited.body)).toEqual(['data']);
  await jobsDone(mailing);
  const joined = await send(linkIn(smtp.mails[0]), { form: { password: PASSWORD } });
  await mailing.createTeam({ owner: 'ada@example.com' });
  expect((await sessionOf(mailing, joined).get('/teams')).body.data).toHaveLength(2);
});

test('an existing account needs its own password or session', async () => {
  const { user } = await server.createTeam({ password: PASSWORD });
  const invited = await invite(user.email);
  expect((await accept(invited, 'the inviter chose this')).status).toBe(401);
  const acceptAs = async (email) =>
    sessionOf(server, await signIn(server, email)).post('/auth/accept-invitation', {
      token: tokenIn(invited.body.link),
    });
  const stranger = await server.createTeam({ password: PASSWORD });
  expect((await acceptAs(stranger.user.email)).status).toBe(401);
  expect((await acceptAs(user.email)).status).toBe(200);
  expect((await accept(await invite(user.email, 'viewer', stranger))).status).toBe(200);
});

test('an account without a password does not get one', async () => {
  const { user } = await server.createTeam();
  expect((await accept(await invite(user.email))).status).toBe(401);
  expect((await signIn(server, user.email)).status).toBe(401);
});

test("an inviter who uses the link does not reach the addressee's later teams", async () => {
  const squatter = await accept(await invite('grace@example.com'));
  const later = await server.createTeam({ owner: 'grace@example.com' });
  const inLater = (answer) => sessionOf(server, answer, { 'x-team-id': later.id }).get('/me');
  expect((await inLater(squatter)).status).toBe(404);

  await server.api().post('/auth/forgot-password', { email: 'grace@example.com' });
  await send(linkIn((await mailsTo(server, 'grace@example.com')).at(-1)), {
    form: { password: 'her own password' },
  });
  expect((await inLater(squatter)).status).toBe(401);
  expect((await inLater(await signIn(server, 'grace@example.com', 'her own password'))).status).toBe(200);
});

test('nobody invites an owner, or beyond their token', async () => {
  expect((await invite(undefined, 'owner')).status).toBe(400);
  const { token } = await mint({ abilities: ['team:write'] });
  expect((await invite(undefined, 'viewer', server.api(token))).body.error).toBe('ability_exceeds_caller');
  expect((await team.get('/team/invitations')).body.data).toEqual([]);
  expect((await team.get('/audit-log')).body.data[0].action).toBe('escalation.refused');
});

test('another team neither sees nor withdraws it', async () => {
  const [invited, other] = [await invite(), await server.createTeam()];
  expect((await other.get('/team/invitations')).body.data).toEqual([]);
  expect((await other.delete(`/team/invitations/${invited.body.data.id}`)).status).toBe(404);
  expect((await send(invited.body.link)).status).toBe(200);
});

const inTeam = (sql) => () => server.sql(sql, [team.id]);
test.each([
  ['withdrawn', ({ id }) => team.delete(`/team/invitations/${id}`)],
  ['replaced', ({ email }) => invite(email)],
  ['expired', inTeam(`UPDATE invitations SET expires_at = now() - interval '1s' WHERE team_id = $1`)],
  ['its inviter is demoted', inTeam(`UPDATE memberships SET role = 'editor' WHERE team_id = $1`)],
  ['its inviter is removed', inTeam('DELETE FROM memberships WHERE team_id = $1')],
  ['its team is deleted', inTeam('UPDATE teams SET deleted_at = now() WHERE id = $1')],
  ['its token is revoked', (_, bot) => team.delete(`/tokens/${bot.data.id}`)],
])('an invitation is dead once %s', async (_, end) => {
  const bot = await mint({ abilities: (await team.get('/me')).body.data.abilities });
  const invited = await invite(undefined, 'editor', server.api(bot.token));
  await end(invited.body.data, bot);
  expect((await accept(invited)).body.error).toBe('link_not_valid');
  expect(await server.sql('SELECT FROM users WHERE email = $1', [invited.body.data.email])).toEqual([]);
});

test('promoting a demoted inviter does not revive the invitation', async () => {
  team = await createTeamWithMembers(server);
  const admin = await team.addMember('admin');
  const [theirs, owners] = [await invite(undefined, 'admin', admin), await invite()];
  for (const role of ['editor', 'admin'])
    expect((await team.put(`/team/members/${admin.user.id}`, { role })).status).toBe(200);
  expect([(await accept(theirs)).status, (await accept(owners)).status]).toEqual([404, 200]);
});

test('the whole link serves as the token, and a missing password is named', async () => {
  const { user } = await server.createTeam({ password: PASSWORD });
  const token = (await invite(user.email)).body.link;
  const post = (json) => server.api().post('/auth/accept-invitation', json);
  expect((await post({ token })).body.tip).toContain('"password"');
  expect((await post({ token, password: PASSWORD })).status).toBe(200);
});
