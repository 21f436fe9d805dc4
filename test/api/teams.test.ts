import { ROLE_ABILITIES } from '../../src/access/abilities.js';
import { Housekeeping } from '../../src/platform/background/housekeeping.js';
import { commandJson } from '../support/command.js';
import { send } from '../support/http.js';
import { createTeamWithMembers } from '../support/members.js';
import { eventually } from '../support/scratch.js';
import { startTestServer } from '../support/server.js';

let server, team;
beforeAll(async () => void (server = await startTestServer()));
beforeEach(async () => void (team = await createTeamWithMembers(server)));

const pathOf = (member) => `/team/members/${member.user.id}`;
const me = async (client) => (await client.get('/me')).body.data;
const actions = async () => (await team.get('/audit-log')).body.data.map(({ action }) => action);
const submit = async (form) =>
  (await send(`${server.url}/f/${form.public_id}`, { json: { message: 'Hello' } })).status;

test('renames the team and pages through its members', async () => {
  await team.put('/team', { name: 'Globex' });
  expect((await team.get('/team')).body.data).toMatchObject({ id: team.id, name: 'Globex' });
  expect(await actions()).toContain('team.updated');
  const viewer = await team.addMember('viewer');
  const first = (await viewer.get('/team/members?per_page=1')).body;
  expect(first).toMatchObject({ data: [{ ...viewer.user, role: 'viewer' }], meta: { total: 2 } });
  expect((await viewer.get(`/team/members?cursor=${first.meta.next_cursor}`)).body.data).toMatchObject([
    team.user,
  ]);
});

test('a demotion weakens tokens at once, and rejoining revives none that a removal ended', async () => {
  const member = await team.addMember('admin');
  await team.put(pathOf(member), { role: 'viewer' });
  expect((await me(member)).abilities).toEqual(ROLE_ABILITIES.viewer);
  await team.delete(pathOf(member));
  await team.addMember('admin', member.user.email);
  expect((await member.get('/me')).status).toBe(401);
  expect(await actions()).toEqual(
    expect.arrayContaining(['member.role_changed', 'member.removed', 'member.added']),
  );
});

test('the owner is neither demoted, removed nor doubled', async () => {
  const admin = await team.addMember('admin');
  expect((await admin.put(pathOf(team), { role: 'admin' })).body.error).toBe('owner_protected');
  expect((await team.delete(pathOf(team))).body.error).toBe('owner_protected');
  expect((await team.put(pathOf(admin), { role: 'owner' })).status).toBe(400);
});

test('a weak or expiring token neither promotes nor transfers', async () => {
  const viewer = await team.addMember('viewer');
  for (const grant of [
    { abilities: ['team:write', 'team:own'] },
    { abilities: ROLE_ABILITIES.owner, expires_at: '2999-01-01' },
  ]) {
    const bot = await team.mint(grant);
    expect((await bot.put(pathOf(viewer), { role: 'editor' })).body.error).toBe('ability_exceeds_caller');
    expect((await bot.post('/team/transfer', { user_id: viewer.user.id })).body.error).toBe(
      'ability_exceeds_caller',
    );
  }
  expect((await me(viewer)).role).toBe('viewer');
  expect((await actions()).filter((action) => action === 'escalation.refused')).toHaveLength(4);
});

test('of simultaneous transfers one wins, and none goes to a stranger', async () => {
  const transfer = async ({ user }) => (await team.post('/team/transfer', { user_id: user.id })).status;
  expect(await transfer(await server.createTeam())).toBe(404);
  const heirs = [await team.addMember('viewer'), await team.addMember('viewer')];
  expect((await Promise.all(heirs.map(transfer))).sort()).toEqual([200, 403]);
  expect((await Promise.all(heirs.map(me))).map(({ role }) => role).sort()).toEqual(['owner', 'viewer']);
  expect((await me(team)).role).toBe('admin');
});

test('two admins cannot remove each other at once', async () => {
  const [one, two] = [await team.addMember('admin'), await team.addMember('admin')];
  const answers = await Promise.all([one.delete(pathOf(two)), two.delete(pathOf(one))]);
  expect(answers.map(({ status }) => status).sort()).toEqual([200, 401]);
});

test('a deleted team stops, can be restored for 30 days, and is then purged', async () => {
  const form = await team.createForm();
  const accepted = await submit(form);
  expect(accepted).toBeLessThan(300);
  const deleteDaysAgo = async (days) => {
    await team.delete('/team');
    await server.sql(`UPDATE teams SET deleted_at = deleted_at - $2 * interval '1 day' WHERE id = $1`, [
      team.id,
      days,
    ]);
  };
  expect((await team.post('/team/restore')).status).toBe(409);
  await deleteDaysAgo(29);
  await server.app.get(Housekeeping).run();
  expect((await team.get('/forms')).body.error).toBe('team_deleted');
  await eventually(async () => expect(await submit(form)).toBe(404));
  expect((await team.post('/team/restore')).body.data.deleted_at).toBeNull();
  await eventually(async () => expect(await submit(form)).toBe(accepted));
  expect(await actions()).toEqual(expect.arrayContaining(['team.deleted', 'team.restored']));

  await deleteDaysAgo(31);
  expect((await team.post('/team/restore')).status).toBe(404);
  await server.app.get(Housekeeping).run();
  expect(await server.sql('SELECT id FROM teams WHERE id = $1', [team.id])).toEqual([]);
  expect(await server.sql('SELECT id FROM submissions WHERE form_id = $1', [form.id])).toEqual([]);
});

test('the command line adds a member and makes tokens within the role', async () => {
  const run = (words) =>
    commandJson([...words.split(' '), '--team', team.id, '--email', 'Bot@example.com'], server.environment);
  const added = await run('member add --role editor');
  expect(await me(server.api(added.token))).toMatchObject({
    user: added.user,
    abilities: ROLE_ABILITIES.editor,
  });
  const minted = await run('token create --abilities forms:read,team:read --expires-at 2999-01-01');
  expect(minted.data.expires_at).toBe('2999-01-01T00:00:00.000Z');
  expect((await me(server.api(minted.token))).abilities).toEqual(['forms:read', 'team:read']);
  await expect(run('token create --abilities team:own')).rejects.toThrow('does not allow: team:own');
});
