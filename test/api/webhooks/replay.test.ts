import { Transaction } from '../../../src/platform/database/database.js';
import { startTestServer } from '../../support/server.js';
import { hookedForm, LOOPBACK_ONLY } from '../../support/webhooks.js';

const DEAD = 2500;

/** The rows that a plan's steps gave or threw away. */
const rowsHandled = (step) =>
  step['Actual Loops'] * (step['Actual Rows'] + (step['Rows Removed by Filter'] ?? 0)) +
  (step.Plans ?? []).reduce((sum, child) => sum + rowsHandled(child), 0);

test('a bulk replay reads each delivery a few times at most, though the statistics know of no replay', async () => {
  const server = await startTestServer({ ...LOOPBACK_ONLY, ROLE: 'api' });
  const { team, hook, path, submit } = await hookedForm(server);
  await server.sql(
    `INSERT INTO webhook_deliveries (id, webhook_id, submission_id, event_id, event_type, event_at, status, created_at)
     SELECT 'whd_0' || n, $1, $2, 'evt_' || n, 'submission.created', now(), 'dead', now() - n * interval '1 second'
     FROM generate_series(1, ${DEAD}) AS n`,
    [hook.id, (await submit()).body.id],
  );
  await server.sql('ANALYZE webhook_deliveries');

  let read = 0;
  const { rows } = Transaction.prototype;
  const spy = jest.spyOn(Transaction.prototype, 'rows').mockImplementation(async function (sql, values) {
    if (/^\s*SELECT.*FROM webhook_deliveries/s.test(sql)) {
      const [explained] = await rows.call(this, `EXPLAIN (ANALYZE, FORMAT JSON) ${sql}`, values);
      read += rowsHandled(explained['QUERY PLAN'][0].Plan);
    }
    return rows.call(this, sql, values);
  });
  const replay = async () => (await team.post(`${path}/replay`, { since: '2020-01-01' })).body;
  expect(await replay().finally(() => spy.mockRestore())).toEqual({ ok: true, replayed: DEAD });
  expect(read).toBeGreaterThanOrEqual(DEAD);
  expect(read).toBeLessThan(DEAD * 20);
  expect(await server.sql(`SELECT count(*) FROM jobs WHERE lane LIKE 'webhook %'`)).toEqual([
    { count: DEAD },
  ]);
  expect(await replay()).toEqual({ ok: true, replayed: 0 });
});
