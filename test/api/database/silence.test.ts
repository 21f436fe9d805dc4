import { startSilentProxy } from '#scripts/silent-proxy.js';
import { Broadcast } from '../../../src/platform/database/broadcast.js';
import { Snapshots } from '../../../src/exports/snapshots.js';
import { send } from '../../support/http.js';
import { captureErrors } from '../../support/logged-errors.js';
import { atEnd, eventually, pause, queryAt, scratchDatabase } from '../../support/scratch.js';
import { startTestServer } from '../../support/server.js';
import { hookedForm, LOOPBACK_ONLY } from '../../support/webhooks.js';

const TICK_MS = 100;
let direct, proxy, server, database, team;

beforeAll(async () => {
  direct = await scratchDatabase(`TEMPLATE ${process.env.TEST_TEMPLATE}`);
  proxy = await startSilentProxy(direct);
  atEnd(proxy.close);
  server = await startTestServer({ ...LOOPBACK_ONLY, DATABASE_URL: proxy.url });
  ({ database } = server.runtime);
  database.watch.tickMs = TICK_MS;
  team = await server.createTeam();
});
beforeEach(() => void captureErrors(server, /went silent|did not answer|timeout|already released/));

test('long work is not cut off: a slow query, a pause in a transaction, a slow reader', async () => {
  const seconds = (30 * TICK_MS) / 1000;
  const snapshot = await server.app.get(Snapshots).take(team.id);
  const readSlowly = async () => {
    let count = 0;
    const text = `SELECT repeat('x', 100000) FROM generate_series(1, 200)`;
    for await (const rows of snapshot.batches({ text })) {
      if (count === 0) await pause(seconds * 1000);
      count += rows.length;
    }
    return count;
  };
  const results = await Promise.all([
    database.rows('SELECT 1 AS done FROM pg_sleep($1)', [seconds]),
    database.transaction(async (transaction) => {
      // Only heartbeats keep it below this.
      await transaction.rows(`SET LOCAL idle_in_transaction_session_timeout = ${seconds * 900}`);
      await pause(seconds * 1000);
      return transaction.rows('SELECT 2 AS done');
    }),
    readSlowly().finally(() => snapshot.close()),
  ]);
  expect(results).toEqual([[{ done: 1 }], [{ done: 2 }], 200]);
});

test('every kind of connection is replaced, and an orphan loses its locks', async () => {
  const { form, receiver } = await hookedForm(server);
  expect((await send(form.endpoint, { json: { n: 1 } })).status).toBe(200);
  await eventually(async () => expect(await server.sql('SELECT FROM jobs')).toEqual([]));
  const snapshot = await server.app.get(Snapshots).take(team.id);
  const heard = [];
  server.app.get(Broadcast).subscribe('test', (subject) => heard.push(subject));

  const orphan = database.transaction(async (transaction) => {
    await transaction.rows('LOCK submissions IN SHARE MODE');
    proxy.silence();
    await transaction.rows('SELECT');
  });
  await expect(orphan).rejects.toThrow('went silent');
  await expect(snapshot.rows('SELECT').finally(() => snapshot.close())).rejects.toThrow(
    /went silent|not queryable/,
  );

  // Sooner than PostgreSQL would free the lock by itself.
  const posted = async () => expect((await send(form.endpoint, { json: { n: 2 } })).status).toBe(200);
  const started = Date.now();
  await eventually(posted);
  expect(Date.now() - started).toBeLessThan(14_000);
  await eventually(() => expect(receiver.requests).toHaveLength(2));
  await eventually(() => expect(heard).toEqual([null]));
  await queryAt(direct, `NOTIFY formhold, 'test again'`);
  await eventually(() => expect(heard).toEqual([null, 'again']));
});

test('a commit whose answer is lost is no success, and its retry is stored once', async () => {
  const form = await team.createForm();
  const post = () =>
    send(form.endpoint, { json: { word: 'unanswered' }, headers: { 'idempotency-key': 'k' } });
  proxy.silenceAfter('unanswered');
  expect((await post()).status).toBe(503);
  expect(await team.stored(form)).toHaveLength(1);
  expect((await post()).status).toBe(200);
  expect(await team.stored(form)).toHaveLength(1);

  const committed = jest.fn();
  const lost = database.transaction(async (transaction) => {
    transaction.afterCommit(committed);
    proxy.silence();
  });
  await expect(lost).rejects.toThrow('went silent');
  expect(committed).not.toHaveBeenCalled();
});

test('with new connections silent too, a query still fails and the server still stops', async () => {
  await eventually(() => server.sql('SELECT'));
  const stuck = database.transaction((transaction) => {
    proxy.silence({ newOnesToo: true });
    return transaction.rows('SELECT');
  });
  await expect(stuck).rejects.toThrow('went silent');
  proxy.resumeNew();
  await server.stop();
});
