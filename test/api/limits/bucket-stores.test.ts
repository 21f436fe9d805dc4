import { randomUUID } from 'node:crypto';
import { Log } from '../../../src/platform/logging/log.js';
import { openRedis } from '../../../src/platform/redis/open-redis.js';
import { MemoryBuckets } from '../../../src/rate-limits/memory-buckets.js';
import { RedisBuckets } from '../../../src/rate-limits/redis-buckets.js';
import { ThrottlerBuckets } from '../../../src/rate-limits/throttler-buckets.js';
import { describeWithRedis, startRedis } from '../../support/redis.js';
import { atEnd, eventually, pause } from '../../support/scratch.js';

const bucketOf = (limit, windowSeconds = 86_400, scope = 'ip') => ({
  key: randomUUID(),
  scope,
  limit,
  windowSeconds,
});

async function admitted(store, buckets, times) {
  const verdicts = await Promise.all(Array.from({ length: times }, async () => store.take(buckets)));
  return verdicts.filter((verdict) => verdict.admitted).length;
}

async function storeOn(redis) {
  const client = await openRedis(redis.url);
  atEnd(() => client.disconnect());
  return new RedisBuckets(client, new Log('silent'));
}

function behavesAsAStore(open) {
  let store;
  beforeAll(async () => (store = await open()));

  test('a refusal takes nothing from any bucket', async () => {
    const [wide, narrow] = [bucketOf(10), bucketOf(3)];
    expect(await admitted(store, [wide, narrow], 20)).toBe(3);
    expect(await admitted(store, [wide], 20)).toBe(7);
  });

  test('it names the emptiest bucket, or on refusal the one with the longest wait', async () => {
    const buckets = [bucketOf(9), bucketOf(1, 600), bucketOf(1, 3600)];
    expect(await store.take(buckets)).toEqual({ admitted: true, bucket: buckets[1], used: 1 });
    expect(await store.take(buckets)).toMatchObject({ admitted: false, bucket: buckets[2] });
  });

  test('a new limit applies at once, up and down', async () => {
    const bucket = bucketOf(2);
    expect(await admitted(store, [bucket], 9)).toBe(2);
    expect(await admitted(store, [{ ...bucket, limit: 50 }], 3)).toBe(3);
    expect(await admitted(store, [{ ...bucket, limit: 4 }], 9)).toBe(0);
  });

  test('tokens come back', async () => {
    const bucket = bucketOf(2, 0.2);
    await admitted(store, [bucket], 2);
    await pause(120);
    expect((await store.take([bucket])).admitted).toBe(true);
  });

  test("it serves as the throttler's storage", async () => {
    const hit = () => new ThrottlerBuckets(store).increment('key', 600_000, 1, 0, 'token');
    expect(await hit()).toMatchObject({ totalHits: 1, isBlocked: false, timeToExpire: 600 });
    expect(await hit()).toMatchObject({ isBlocked: true });
  });
}

describe('in memory', () => {
  behavesAsAStore(() => new MemoryBuckets());

  test('tokens come back evenly, and never past the limit', async () => {
    let now = 0;
    const store = new MemoryBuckets(100, () => now);
    const bucket = bucketOf(5, 60);
    const counts = [];
    for (now of [0, 11_999, 12_000, 48_000, 1e9]) counts.push(await admitted(store, [bucket], 9));
    expect(counts).toEqual([5, 0, 1, 3, 5]);
  });

  test('a million addresses neither grow the table nor reset a bucket', () => {
    let now = 0;
    const store = new MemoryBuckets(1000, () => now);
    const spent = [bucketOf(1, 60), bucketOf(1, 60, 'form'), bucketOf(1, 60, 'token')];
    store.take(spent);
    for (let n = 0; n < 1e6; n++) store.take([{ key: `${n}`, scope: 'ip', limit: 5, windowSeconds: 60 }]);
    expect(store.size).toBeLessThanOrEqual(1252);
    expect(spent.map((bucket) => store.take([bucket]).admitted)).toEqual([false, false, false]);
    now = 61_000;
    expect([store.take([bucketOf(5, 60)]).admitted, store.size]).toEqual([true, 1]);
  });
});

describeWithRedis('in Redis', () => {
  behavesAsAStore(async () => storeOn(await startRedis()));

  test.each([
    ['stop', 'start'],
    ['freeze', 'thaw'],
  ])('after %s each node limits by itself, and after %s they share again', async (fail, mend) => {
    const redis = await startRedis();
    const nodes = [await storeOn(redis), await storeOn(redis)];
    const admittedByBoth = async (bucket) =>
      (await admitted(nodes[0], [bucket], 9)) + (await admitted(nodes[1], [bucket], 9));
    expect(await admittedByBoth(bucketOf(3))).toBe(3);
    await redis[fail]();
    expect(await admittedByBoth(bucketOf(3))).toBe(6);
    expect(nodes[0].take([bucketOf(1)])).not.toBeInstanceOf(Promise);
    await redis[mend]();
    await eventually(async () => expect(await admittedByBoth(bucketOf(3))).toBe(3));
  });
});
