import { JobKind } from '../../src/platform/jobs/job-kind.js';
import { send } from '../support/http.js';
import { startTestServer } from '../support/server.js';

const LATER = new Date('2100-01-01Z');
const WANTED = { group: 'a', key: 'name', value: 'wanted' };
let server, kind, mine, other;

beforeAll(async () => {
  server = await startTestServer();
  // Declared after the start and never committed, since no worker has a handler for it.
  kind = new JobKind('chore');
  const team = await server.createTeam();
  const form = await team.createForm();
  for (const message of ['one', 'two']) await send(form.endpoint, { method: 'POST', json: { message } });
  [mine, other] = (await team.stored(form)).map(({ id }) => id);
});

afterAll(() => JobKind.declared.delete('chore'));

/** Runs `change` on a set of jobs, and gives those that it altered by their label, with null for one that is gone. */
function changedBy(change) {
  return server.runtime.database.transaction(async (transaction) => {
    const job = (label, group, name, submissionId) => ({
      data: { label, name },
      group,
      submissionId,
      dueAt: LATER,
    });
    await kind.enqueue(
      transaction,
      job('match', 'a', 'wanted', mine),
      job('leased', 'a', 'wanted', mine),
      job('other data', 'a', 'else', mine),
      job('other group', 'b', 'wanted', mine),
      job('other submission', 'a', 'wanted', other),
      job('no group', undefined, 'wanted', mine),
      job('no group, other submission', undefined, 'wanted', other),
    );
    await transaction.rows(`UPDATE jobs SET lease = gen_random_uuid() WHERE data->>'label' = 'leased'`);
    const read = () =>
      transaction.rows(
        `SELECT data->>'label' AS label, lane, due_at, due_at <= now() AS due, attempts FROM jobs WHERE lane LIKE 'chore%'`,
      );
    const before = await read();
    await change(transaction);
    const after = new Map((await read()).map((row) => [row.label, row]));
    await transaction.rows(`DELETE FROM jobs WHERE lane LIKE 'chore%'`);
    const changed = before.filter((row) => JSON.stringify(row) !== JSON.stringify(after.get(row.label)));
    return Object.fromEntries(changed.map(({ label }) => [label, after.get(label) ?? null]));
  });
}

test('cancelling deletes only the waiting job that was named', async () => {
  expect(await changedBy((transaction) => kind.cancel(transaction, mine, WANTED))).toEqual({ match: null });
});

test('rescheduling sets the time and the attempts of that job alone', async () => {
  const dueAt = new Date('2099-01-01Z');
  expect(
    await changedBy((transaction) => kind.reschedule(transaction, mine, WANTED, { dueAt, attempts: 1 })),
  ).toEqual({
    match: expect.objectContaining({ due_at: dueAt, attempts: 1 }),
  });
});

test('regrouping moves the waiting jobs of every submission', async () => {
  const moved = expect.objectContaining({ lane: 'chore c', due_at: LATER });
  expect(await changedBy((transaction) => kind.regroup(transaction, WANTED, 'c'))).toEqual({
    match: moved,
    'other submission': moved,
  });
});

test("bringing forward makes one submission's job due", async () => {
  expect(await changedBy((transaction) => kind.bringForward(transaction, mine))).toEqual({
    'no group': expect.objectContaining({ due: true }),
  });
});
