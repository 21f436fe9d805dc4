import { LEASE_SECONDS } from '../../../src/platform/jobs/job-table.js';
import { spawnServer } from '../../support/command.js';
import { send } from '../../support/http.js';
import { JOB_MODES } from '../../support/job-modes.js';
import { startReceiver } from '../../support/receiver.js';
import { describeWithRedis, startRedis } from '../../support/redis.js';
import { eventually, pause } from '../../support/scratch.js';
import { startTestServer } from '../../support/server.js';

const SETTINGS = { OUTBOUND_ALLOW: '127.0.0.1/32', WEBHOOK_RETRY_SCHEDULE: '0.3s,1s,1s,2s,2s,5s' };
const idsOf = ({ requests }) => requests.map(({ body }) => body.data.submission.id);

async function formWithHooks(team, ...receivers) {
  const form = await team.createForm();
  for (const { url } of receivers)
    expect((await team.post(`/forms/${form.id}/webhooks`, { url })).status).toBe(201);
  return form;
}

async function post(form, count) {
  const ids = [];
  while (ids.length < count) {
    const group = Array.from({ length: Math.min(50, count - ids.length) }, () =>
      send(form.endpoint, { json: { a: 1 } }),
    );
    ids.push(...(await Promise.all(group)).map(({ body }) => body.id));
  }
  return ids;
}

const allArrive = (receiver, ids) =>
  eventually(() => expect(new Set(idsOf(receiver))).toEqual(new Set(ids)), 40_000);

/** Ages every lease by its full length, in place of waiting that long. */
const letLeasesRunOut = (server) =>
  server.sql(
    `UPDATE jobs SET due_at = due_at - $1 * interval '1 second'
     WHERE id = ANY(ARRAY(SELECT id FROM jobs WHERE lease IS NOT NULL FOR UPDATE SKIP LOCKED))`,
    [LEASE_SECONDS],
  );

for (const [name, describeIn, modeSettings] of JOB_MODES) {
  describeIn(name, () => {
    const start = async (more) => startTestServer({ ...SETTINGS, ...(await modeSettings()), ...more });

    test('a worker that is killed in mid-delivery loses nothing, and the repeat has the same webhook-id', async () => {
      const api = await start({ ROLE: 'api' });
      const receiver = await startReceiver(() => undefined);
      const ids = await post(await formWithHooks(await api.createTeam(), receiver), 3);
      await pause(200);
      expect(receiver.requests).toEqual([]);

      const workerSettings = { ...api.environment, ROLE: 'worker' };
      const worker = await spawnServer(workerSettings);
      await allArrive(receiver, ids);
      await worker.stop('SIGKILL');
      const cutOff = receiver.requests.splice(0).map(({ headers }) => headers['webhook-id']);

      receiver.respond = (_, response) => response.end();
      await letLeasesRunOut(api);
      const next = await startTestServer(workerSettings);
      await allArrive(receiver, ids);
      expect(receiver.requests.map(({ headers }) => headers['webhook-id']).sort()).toEqual(cutOff.sort());
      expect([
        (await send(`${next.url}/health/ready`)).status,
        (await send(`${next.url}/api/v1/me`)).status,
      ]).toEqual([200, 404]);
    });

    test('a receiver that is down for a while gets everything afterwards', async () => {
      const server = await start();
      const receiver = await startReceiver((_, response) => response.destroy());
      const ids = await post(await formWithHooks(await server.createTeam(), receiver), 20);
      await eventually(() => expect(receiver.requests.length).toBeGreaterThan(25));
      receiver.requests.length = 0;
      receiver.respond = (_, response) => response.end();
      await allArrive(receiver, ids);
    });

    test('a receiver that hangs, with thousands waiting, does not hold up another host', async () => {
      const server = await start();
      const team = await server.createTeam();
      const held = [];
      const [hanging, healthy] = [
        await startReceiver((_, response) => held.push(response)),
        await startReceiver(),
      ];
      await post(await formWithHooks(team, hanging, hanging, hanging, hanging, hanging), 400);
      await allArrive(healthy, await post(await formWithHooks(team, healthy), 20));

      const [{ waiting }] = await server.sql(
        `SELECT count(*) AS waiting FROM jobs WHERE lane LIKE 'webhook%'`,
      );
      expect(waiting).toBeGreaterThanOrEqual(2000);
      expect(held.filter(({ destroyed }) => !destroyed).length).toBeLessThanOrEqual(10);
      await server.sql('DELETE FROM jobs');
      for (const response of held) response.end();
    });

    test('hooks that hang leave room for a healthy hook on the same host', async () => {
      const server = await start();
      const team = await server.createTeam();
      const [held, arrived] = [[], []];
      const host = await startReceiver(({ url, body }, response) =>
        url === '/hangs' ? held.push(response) : response.end(String(arrived.push(body.data.submission.id))),
      );
      const hangs = { url: `${host.url}/hangs` };
      const [stuck, healthy] = [await formWithHooks(team, hangs, hangs), await formWithHooks(team, host)];
      await post(stuck, 15);
      await eventually(() => expect(held.length).toBeGreaterThanOrEqual(9));
      const ids = await post(healthy, 5);
      await eventually(() => expect(arrived.sort()).toEqual(ids.sort()));
      expect(held.map(({ destroyed }) => destroyed)).toEqual(Array(9).fill(false));

      // As the first release queues them.
      await server.sql(`UPDATE jobs SET lane = regexp_replace(lane, ' wh_\\w+$', '')`);
      host.respond = (_, response) => response.end();
      for (const response of held) response.end();
      await eventually(() => expect(host.requests).toHaveLength(35));
    });

    test("the plan's per-host limits hold across two workers, and waiting uses no attempt", async () => {
      const api = await start({ ROLE: 'api' });
      const team = await api.createTeam({ limits: { webhook_concurrency: 3, webhook_per_second: 20 } });
      const open = { now: 0, most: 0 };
      const receiver = await startReceiver((request, response) => {
        request.at = Date.now();
        open.most = Math.max(open.most, ++open.now);
        setTimeout(() => response.end(String(open.now--)), 20);
      });
      await Promise.all([1, 2].map(() => startTestServer({ ...api.environment, ROLE: 'worker' })));
      const form = await formWithHooks(team, receiver, receiver);

      const began = Date.now();
      await post(form, 30);
      await eventually(() => expect(receiver.requests).toHaveLength(60));
      expect(open.most).toBe(3);
      // A bucket of 20 that regains 20 a second; a slow machine only makes this easier to meet.
      expect(receiver.requests.filter(({ at }, index) => index + 1 > 20 + (at - began) / 50)).toEqual([]);
      expect(
        new Set(receiver.requests.map(({ headers }) => headers['webhook-id'])).size,
      ).toBeGreaterThanOrEqual(30);
    });
  });
}

describeWithRedis('when Redis fails', () => {
  test('nothing is lost to a flush, a restart or an outage, and the server still stops', async () => {
    const redis = await startRedis();
    const server = await startTestServer({ ...SETTINGS, REDIS_URL: redis.url });
    const receiver = await startReceiver((_, response) => setTimeout(() => response.end(), 10));
    const form = await formWithHooks(
      await server.createTeam({ limits: { webhook_per_second: 1000 } }),
      receiver,
    );

    const ids = await post(form, 20);
    await allArrive(receiver, ids);
    expect(await redis.call('KEYS', 'bull:*:id')).toHaveLength(1);
    for (const fault of [redis.flush, redis.restart, redis.flush, redis.stop]) {
      ids.push(...(await post(form, 50)));
      await fault();
    }
    await letLeasesRunOut(server);
    ids.push(...(await post(form, 20)));
    await allArrive(receiver, ids);
    await server.stop();
  });
});
