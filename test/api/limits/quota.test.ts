import { updateTeam } from '../../../src/cli/update-team.js';
import { send } from '../../support/http.js';
import { mailsTo } from '../../support/mail.js';
import { eventually } from '../../support/scratch.js';
import { startTestServer } from '../../support/server.js';

let server;
beforeAll(async () => (server = await startTestServer()));

const post = (form, json = { a: 1 }, node = server) => send(`${node.url}/f/${form.public_id}`, { json });
const usedBy = async (team) => (await team.get('/team/usage')).body.data.usage.submissions;
const noticesTo = async (team) =>
  (await mailsTo(server, team.user.email)).map(({ subject }) => /\d+%/.exec(subject)[0]).sort();
const SPAM = { a: 1, _gotcha: 'x' };

async function formWith(submissions_per_month) {
  const team = await server.createTeam({ limits: { submissions_per_month } });
  return { team, form: await team.createForm() };
}

test.each([null, 9])(
  'with a quota of %s, spam and repeats do not count and deleting does not refund',
  async (limit) => {
    const { team, form } = await formWith(limit);
    const keyed = { a: 1, _idempotency_key: 'k' };
    const answers = await Promise.all([SPAM, keyed, keyed, keyed, { a: 2 }].map((json) => post(form, json)));
    expect(answers.map(({ status }) => status)).toEqual([200, 200, 200, 200, 200]);
    await server.sql('DELETE FROM submissions WHERE form_id = $1', [form.id]);
    expect((await team.get('/team/usage')).body.data).toMatchObject({
      plan: 'scale',
      limits: { submissions_per_month: limit },
      usage: { submissions: 2, month: new Date().toISOString().slice(0, 7) },
    });
  },
);

test('past the quota everything but a repeat is refused, until the next month', async () => {
  const { team, form } = await formWith(1);
  const keyed = { a: 1, _idempotency_key: 'k' };
  const first = await post(form, keyed);
  const refusals = [
    await post(form),
    await post(form, SPAM),
    await team.post(`/forms/${form.id}/submissions`, { a: 1 }),
  ];
  const { resets_at } = (await team.get('/team/usage')).body.data.usage;
  expect(resets_at).toMatch(/-01T00:00:00.000Z$/);
  for (const { status, body, headers } of refusals) {
    expect([status, body]).toMatchObject([
      429,
      { error: 'quota_exceeded', scope: 'quota', quota: { limit: 1, used: 1, plan: 'scale' } },
    ]);
    expect(Math.abs(Date.now() + headers['retry-after'] * 1000 - Date.parse(resets_at))).toBeLessThan(30_000);
  }
  expect((await post(form, keyed)).body).toEqual(first.body);
  expect(await team.stored(form)).toHaveLength(1);

  await server.sql(`UPDATE monthly_usage SET month = '2020-01' WHERE team_id = $1`, [team.id]);
  expect((await post(form)).status).toBe(200);
});

test('the owner is mailed once at 80% and once at 100% of each limit', async () => {
  const { team, form } = await formWith(5);
  const counts = [];
  for (let n = 0; n < 6; n++) counts.push(await post(form).then(async () => (await noticesTo(team)).length));
  expect(counts).toEqual([0, 0, 0, 1, 2, 2]);
  await updateTeam(server.runtime, { limit: ['submissions_per_month=7'] }, team.id);
  await eventually(async () => expect((await post(form)).status).toBe(200));
  expect(await noticesTo(team)).toEqual(['100%', '80%', '80%']);
});

test('the quota is exact on two nodes, and other teams lose nothing', async () => {
  const nodes = [server, await startTestServer(server.environment)];
  const teams = [await formWith(17), await formWith(1000), await formWith(null)];
  const admitted = await Promise.all(
    teams.map(async ({ form }) => {
      const answers = await Promise.all(
        Array.from({ length: 60 }, (_, n) => post(form, { n }, nodes[n % 2])),
      );
      expect(answers.filter(({ status }) => status !== 200 && status !== 429)).toEqual([]);
      return answers.filter(({ status }) => status === 200).length;
    }),
  );
  expect(admitted).toEqual([17, 60, 60]);
  expect(await Promise.all(teams.map(({ team }) => usedBy(team)))).toEqual(admitted);
  expect(await teams[0].team.stored(teams[0].form)).toHaveLength(17);
  expect(await noticesTo(teams[0].team)).toEqual(['100%', '80%']);
});
