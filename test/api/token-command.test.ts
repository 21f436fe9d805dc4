import { createToken } from '../../src/cli/token-actions.js';
import { createTeamWithMembers } from '../support/members.js';
import { startTestServer } from '../support/server.js';

test('"token create" needs only the options that leave one choice', async () => {
  const server = await startTestServer();
  const holder = async (options) => {
    const { json } = await createToken(server.runtime, { name: 'Way in', ...options });
    const { team, role } = (await server.api(json.token).get('/me')).body.data;
    return [team.id, role];
  };
  await expect(holder()).rejects.toThrow('no team yet');
  const first = await createTeamWithMembers(server);
  await first.addMember('viewer', 'ada@example.com');
  expect(await holder()).toEqual([first.id, 'owner']);

  const second = await server.createTeam();
  await expect(holder()).rejects.toThrow(new RegExp(`--team.*${first.id}.*${second.id}`, 's'));
  expect(await holder({ team: second.id })).toEqual([second.id, 'owner']);
  expect(await holder({ email: 'Ada@example.com' })).toEqual([first.id, 'viewer']);
  await expect(holder({ email: 'nobody@example.com' })).rejects.toThrow('is in no team');
});
