import type { Redis } from 'ioredis';
import type { Log } from '../platform/logging/log.js';
import { redisCause } from '../platform/redis/redis-faults.js';
import { type Bucket, BucketStore, type Verdict, verdictOf } from './bucket-store.js';
import { MemoryBuckets } from './memory-buckets.js';

// ARGV has each key's limit and window in milliseconds. Numbers return as text, since Redis would cut off fractions.
const TAKE = `
  local time = redis.call('TIME')
  local now = time[1] * 1000 + time[2] / 1000
  local used, answer, admitted = {}, {}, true
  for i, key in ipairs(KEYS) do
    local limit, window = tonumber(ARGV[2 * i - 1]), tonumber(ARGV[2 * i])
    local level = redis.call('HMGET', key, 'used', 'at')
    local regained = math.max(0, now - (tonumber(level[2]) or now)) * limit / window
    used[i] = math.max(0, math.min(tonumber(level[1]) or 0, limit) - regained)
    answer[i] = string.format('%.17g', used[i])
    if limit - used[i] < 1 then admitted = false end
  end
  if admitted then
    for i, key in ipairs(KEYS) do
      redis.call('HSET', key, 'used', used[i] + 1, 'at', now)
      redis.call('PEXPIRE', key, ARGV[2 * i])
    end
  end
  return answer`;

interface WithTake {
  takeTokens(keyCount: number, ...keysAndArguments: (string | number)[]): Promise<string[]>;
}

const PROBE_MS = 500;
const PROBE: Bucket = { key: 'probe', scope: 'ip', limit: 1e9, windowSeconds: 1 };

/** Buckets that all nodes share. After a failure no request waits for Redis until a probe has got through. */
export class RedisBuckets extends BucketStore {
  private readonly local = new MemoryBuckets();
  private away = false;
  private probeAt = 0;

  constructor(
    private readonly redis: Redis,
    private readonly log: Log,
  ) {
    super();
    redis.defineCommand('takeTokens', { lua: TAKE });
  }

  get isShared(): boolean {
    return !this.away;
  }

  take(buckets: readonly Bucket[]): Verdict | Promise<Verdict> {
    if (this.away) {
      this.probe();
      return this.local.take(buckets);
    }
    return this.takeShared(buckets).catch((error: unknown) => {
      if (!this.away)
        this.log.warn('Redis is away, so this node limits rates by itself', { cause: redisCause(error) });
      this.away = true;
      return this.local.take(buckets);
    });
  }

  private async takeShared(buckets: readonly Bucket[]): Promise<Verdict> {
    const used = await (this.redis as Redis & WithTake).takeTokens(
      buckets.length,
      ...buckets.map(({ scope, key }) => `formhold:bucket:${scope}:${key}`),
      ...buckets.flatMap(({ limit, windowSeconds }) => [limit, Math.ceil(windowSeconds * 1000)]),
    );
    return verdictOf(buckets, used.map(Number));
  }

  // A real take, because a Redis that is full or read-only still answers PING.
  private probe(): void {
    if (this.redis.status !== 'ready' || performance.now() < this.probeAt) return;
    this.probeAt = performance.now() + PROBE_MS;
    this.takeShared([PROBE]).then(
      () => {
        if (this.away) this.log.info('Redis is back, and rate limits are shared again');
        this.away = false;
      },
      () => undefined,
    );
  }
}
