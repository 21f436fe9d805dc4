import { randomUUID } from 'node:crypto';
import fc from 'fast-check';
import { ABILITIES, lacking, ROLE_ABILITIES, ROLES } from '../../src/access/abilities.js';
import { createTeamWithMembers } from '../support/members.js';
import { startTestServer } from '../support/server.js';

const LINKING = ['tokens:write', 'team:write'];
const role = fc.constantFrom(...ROLES, 'viewer', 'editor');
const abilities = fc.oneof(
  role.map((name) => ROLE_ABILITIES[name]),
  fc.subarray([...ABILITIES], { maxLength: 2 }),
);
const forms = fc.subarray([0, 1], { minLength: 1 });
const expiry = fc.constantFrom('2990-01-01', '2995-01-01');
const inherited = fc.constant(undefined);
const unlimited = fc.constant(null);

const firstGrant = fc.record({
  abilities,
  forms: fc.oneof(unlimited, unlimited, unlimited, forms),
  expiry: fc.oneof(unlimited, unlimited, unlimited, expiry),
});
const step = fc.record({
  kind: fc.constantFrom('mint', 'mint', 'invite', 'setRole', 'setRole'),
  actor: fc.nat(),
  target: fc.nat(),
  role,
  abilities,
  forms: fc.oneof(inherited, unlimited, forms),
  expiry: fc.oneof(inherited, unlimited, expiry),
});

test('no chain of minting, inviting, promoting and demoting reaches further than its first token', async () => {
  const server = await startTestServer();
  const seen = new Set();

  // Each returns the answer, and adds to `held` whatever access it gained.
  const moves = {
    async mint(client, move, { held, grantOf }) {
      const answer = await client.post('/tokens', grantOf(move));
      if (answer.status === 201)
        held.push({ client: server.api(answer.body.token), expires: answer.body.data.expires_at });
      return answer;
    },
    async invite(client, { role }, { held, users }) {
      const answer = await client.post('/team/invitations', { email: `${randomUUID()}@example.com`, role });
      if (answer.status !== 201) return answer;
      const token = answer.body.link.split(/[/=#]/).at(-1);
      const origin = { origin: server.runtime.settings.publicUrl };
      const accepted = await server
        .api(undefined, origin)
        .post('/auth/accept-invitation', { token, password: 'a long enough password' });
      expect(accepted.body).toHaveProperty('data');
      const person = server.api(undefined, {
        ...origin,
        cookie: accepted.headers['set-cookie'][0].split(';')[0],
      });
      held.push({ client: person, expires: null });
      users.push((await person.get('/me')).body.data.user.id);
      seen.add('joined');
      return answer;
    },
    setRole: (client, { role, target }, { users }) =>
      client.put(`/team/members/${users[target % users.length]}`, { role }),
  };

  const holds = async (first, chain) => {
    const team = await createTeamWithMembers(server);
    const formIds = [(await team.createForm()).id, (await team.createForm()).id];
    const grantOf = ({ abilities, forms, expiry }) => ({
      name: 'Link',
      abilities,
      form_ids: forms && forms.map((index) => formIds[index]),
      expires_at: expiry,
    });
    const admin = await team.addMember('admin');
    const allowed = [...new Set([...LINKING, ...lacking(first.abilities, ['team:own'])])];
    const root = await admin.mint(grantOf({ ...first, abilities: allowed }));
    const held = [{ client: root, expires: root.expires_at }];
    const bystander = await team.addMember('viewer');
    const users = [bystander.user.id, admin.user.id];

    for (const move of chain) {
      const { client } = held[move.actor % held.length];
      const { status, body } = await moves[move.kind](client, move, { held, users, grantOf });
      expect(status).toBeLessThan(500);
      seen.add(`${move.kind} ${body.error ?? 'ok'}`);
      const { role } = (await bystander.get('/me')).body.data;
      if (role !== 'viewer')
        expect([lacking(ROLE_ABILITIES[role], root.abilities), root.form_ids, root.expires_at]).toEqual([
          [],
          null,
          null,
        ]);
      for (const { client, expires } of held) {
        const me = (await client.get('/me')).body.data;
        expect(lacking(me.abilities, root.abilities)).toEqual([]);
        if (root.form_ids) expect(root.form_ids).toEqual(expect.arrayContaining(me.form_ids ?? ['all']));
        if (root.expires_at) expect(Date.parse(expires)).toBeLessThanOrEqual(Date.parse(root.expires_at));
      }
    }
  };

  await fc.assert(fc.asyncProperty(firstGrant, fc.array(step, { minLength: 10, maxLength: 14 }), holds), {
    seed: 7,
    numRuns: 30,
  });
  // The chains must have both advanced and met the limit.
  const outcomes = Object.keys(moves).flatMap((kind) => [`${kind} ok`, `${kind} ability_exceeds_caller`]);
  expect([...outcomes, 'joined'].filter((outcome) => !seen.has(outcome))).toEqual([]);
}, 120_000);
