import { Log } from '../../src/platform/logging/log.js';
import { spawnServer } from '../support/command.js';
import { describeWithRedis, startRedis } from '../support/redis.js';
import { eventually } from '../support/scratch.js';
import { startTestServer } from '../support/server.js';
import { hookedForm, LOOPBACK_ONLY } from '../support/webhooks.js';

const PASSWORD = 'password-of-redis';

describeWithRedis('when Redis refuses', () => {
  let api, hooked, redis;
  beforeAll(async () => {
    [api, redis] = await Promise.all([startTestServer({ ...LOOPBACK_ONLY, ROLE: 'api' }), startRedis()]);
    hooked = await hookedForm(api);
  });

  async function delivers() {
    const before = hooked.receiver.requests.length;
    await hooked.submit();
    await eventually(() => expect(hooked.receiver.requests).toHaveLength(before + 1), 8000);
  }

  test('a wrong or rotated password, or an ACL without CLIENT, ends nothing and prints no password', async () => {
    const allow = (password) =>
      redis.call('ACL', 'SETUSER', 'app', 'reset', 'on', `>${password}`, '~*', '&*', '+@all', '-client');
    await allow('another');
    const REDIS_URL = `${redis.url.replace('//', `//app:${PASSWORD}@`)}/1`;
    const worker = await spawnServer({ ...api.environment, ROLE: 'worker', LOG_LEVEL: 'debug', REDIS_URL });
    await delivers();
    await eventually(() => expect(worker.output.stderr).toContain('refuses the user or password'));

    await allow(PASSWORD);
    await eventually(async () =>
      expect(await redis.call('CLIENT', 'LIST')).toMatch(/cmd=brpoplpush user=app/),
    );
    await delivers();

    await allow('rotated');
    await redis.call('CLIENT', 'KILL', 'USER', 'app');
    await delivers();
    const { code, stdout, stderr } = await worker.stop();
    expect(code).toBe(0);
    expect(stdout + stderr).not.toContain(PASSWORD);
  });

  test.each([
    ['an ACL without channels', '--user default on nopass ~* resetchannels +@all', /ACL|NOPERM/],
    ['a Redis Cluster', '--cluster-enabled yes', 'Cluster, which is not supported'],
  ])('with %s, jobs run all the same', async (_, options, cause) => {
    const { url } = await startRedis(...options.split(' '));
    const warn = jest.spyOn(Log.prototype, 'warn');
    const worker = await startTestServer({ ...api.environment, ROLE: 'worker', REDIS_URL: url });
    await delivers();
    await worker.stop();
    const logged = JSON.stringify(warn.mock.calls);
    warn.mockRestore();
    expect(logged).toMatch(cause);
  });

  test('a missing password is named, and jobs run all the same', async () => {
    await redis.call('CONFIG', 'SET', 'requirepass', PASSWORD);
    const worker = await spawnServer({
      ...api.environment,
      ROLE: 'worker',
      LOG_LEVEL: 'warn',
      REDIS_URL: redis.url,
    });
    await delivers();
    await eventually(() => expect(worker.output.stderr).toContain('wants a password'));
    expect((await worker.stop()).code).toBe(0);
  });
});
