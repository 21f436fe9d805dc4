import { createTeamWithMembers } from '../support/members.js';
import { startTestServer } from '../support/server.js';

let server, team;
beforeAll(async () => void (server = await startTestServer()));
beforeEach(async () => void (team = await createTeamWithMembers(server)));

const abilities = ['tokens:read', 'tokens:write', 'forms:read'];
const inDays = (days) => new Date(Date.now() + days * 86_400_000).toISOString();
const alive = (...clients) =>
  Promise.all(clients.map(async (client) => (await client.get('/me')).status === 200));
const ask = (client, grant) => client.post('/tokens', { name: 'Bot', abilities, ...grant });
const audited = (action) =>
  server.sql('SELECT * FROM audit_entries WHERE team_id = $1 AND action = $2', [team.id, action]);

test('a secret is shown once, and is neither stored, listed nor audited', async () => {
  await team.addMember('admin');
  const bot = await team.mint({ abilities });
  const list = await bot.get('/tokens');
  expect(list.body.data.map(({ name }) => name)).toEqual(['Bot', 'First token']);
  expect(list.body.data[0]).toMatchObject({
    abilities,
    last4: bot.token.slice(-4),
    last_used_at: expect.any(String),
  });
  const entries = await audited('token.created');
  expect(entries.map(({ target_id }) => target_id)).toContain(bot.id);
  expect(JSON.stringify([list.body, entries, await server.sql('SELECT * FROM tokens')])).not.toContain(
    bot.token,
  );
});

test.each([
  { abilities: [] },
  { abilities: ['*'] },
  { form_ids: [] },
  { form_ids: ['frm_absent'] },
  { expires_at: '2020-01-01' },
  { expires_at: '9999-12-31T23:59:59-12:00' },
  { expires_at: 'soon' },
])('refuses %j', async (grant) => {
  const { status, body } = await ask(team, grant);
  expect([status, Object.keys(body.errors)]).toEqual([400, Object.keys(grant)]);
});

test('on the free plan a token cannot mint', async () => {
  expect(await ask(await server.createTeam({ plan: 'free' }))).toMatchObject({
    status: 402,
    body: { error: 'plan_required' },
  });
});

test('a child inherits forms and expiry, and cannot exceed its parent', async () => {
  const [form, other] = [await team.createForm(), await team.createForm()];
  const limits = { form_ids: [form.id], expires_at: inDays(1) };
  const parent = await team.mint({ abilities, ...limits });
  expect(await parent.mint({ abilities })).toMatchObject(limits);
  for (const [grant, exceeded] of [
    [{ abilities: ['forms:read', 'forms:write'] }, ['forms:write']],
    [{ form_ids: [form.id, other.id] }, ['form_ids']],
    [{ expires_at: inDays(2) }, ['expires_at']],
    [{ form_ids: null, expires_at: null }, ['form_ids', 'expires_at']],
  ]) {
    expect(await ask(parent, grant)).toMatchObject({
      status: 403,
      body: { error: 'ability_exceeds_caller', exceeded },
    });
  }
  expect(await audited('escalation.refused')).toHaveLength(4);
  expect((await team.get('/tokens')).body.meta.total).toBe(3);
});

test('a demoted member cannot mint what the role lost', async () => {
  const editor = await team.addMember('editor');
  await team.put(`/team/members/${editor.user.id}`, { role: 'viewer' });
  expect((await ask(editor, { abilities: ['forms:write'] })).body).toMatchObject({
    error: 'ability_exceeds_role',
    exceeded: ['forms:write'],
  });
});

test('a token limited to forms neither sees nor revokes wider tokens', async () => {
  const wide = await team.mint({ abilities });
  const limited = await wide.mint({ abilities, form_ids: [(await team.createForm()).id] });
  const child = await limited.mint({ abilities });
  expect((await limited.get('/tokens')).body.data.map(({ id }) => id)).toEqual([child.id, limited.id]);
  expect((await limited.delete(`/tokens/${wide.id}`)).status).toBe(404);
  await child.delete(`/tokens/${limited.id}`);
  expect(await alive(wide, limited, child)).toEqual([true, false, true]);
});

test('a token is not revoked by itself, another member or another team', async () => {
  const bot = await team.mint({ abilities });
  const errors = [];
  for (const client of [bot, await team.addMember('admin'), await server.createTeam()])
    errors.push((await client.delete(`/tokens/${bot.id}`)).body.error);
  expect(errors).toEqual(['cannot_revoke_active_token', 'not_your_token', 'not_found']);
  expect(await alive(bot)).toEqual([true]);
});

test('a cascade reaches past revoked tokens, and spares the token in use', async () => {
  const line = [await team.mint({ abilities })];
  while (line.length < 6) line.push(await line.at(-1).mint({ abilities }));
  await team.delete(`/tokens/${line[2].id}`);
  expect(await alive(...line)).toEqual([true, true, false, true, true, true]);
  await line[4].delete(`/tokens/${line[1].id}?cascade=true`);
  expect(await alive(...line)).toEqual([true, false, false, false, true, false]);
  await team.delete(`/tokens/${line[0].id}?cascade=true`);
  expect(await alive(line[4], team)).toEqual([false, true]);
});

test('no child minted during a cascade survives it', async () => {
  const leaked = await team.mint({ abilities });
  const mints = () => Array.from({ length: 6 }, () => ask(leaked));
  await Promise.all([...mints(), team.delete(`/tokens/${leaked.id}?cascade=true`), ...mints()]);
  expect((await team.get('/tokens')).body.meta.total).toBe(1);
});

test('simultaneous mints stop at 100 tokens, and expired ones do not count', async () => {
  const answers = await Promise.all(Array.from({ length: 105 }, () => ask(team)));
  expect(answers.filter(({ status }) => status === 201)).toHaveLength(99);
  expect(answers.filter(({ body }) => body.error === 'too_many_tokens')).toHaveLength(6);
  const { data, token } = answers.find(({ status }) => status === 201).body;
  await server.sql(`UPDATE tokens SET expires_at = now() - interval '1 second' WHERE id = $1`, [data.id]);
  expect(await alive(server.api(token))).toEqual([false]);
  expect((await ask(team)).status).toBe(201);
});
