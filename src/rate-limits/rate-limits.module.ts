import { Global, Module } from '@nestjs/common';
import { Background } from '../platform/background/background.js';
import { Settings } from '../platform/config/settings.js';
import { Log } from '../platform/logging/log.js';
import { openRedis } from '../platform/redis/open-redis.js';
import { BucketStore } from './bucket-store.js';
import { MemoryBuckets } from './memory-buckets.js';
import { RateLimiter } from './rate-limiter.js';
import { RedisBuckets } from './redis-buckets.js';

async function openStore({ redisUrl }: Settings, log: Log, background: Background): Promise<BucketStore> {
  if (!redisUrl) return new MemoryBuckets();
  const redis = await openRedis(redisUrl);
  background.add({ start: () => Promise.resolve(), stop: () => Promise.resolve(redis.disconnect()) });
  return new RedisBuckets(redis, log);
}

@Global()
@Module({
  providers: [{ provide: BucketStore, useFactory: openStore, inject: [Settings, Log, Background] }, RateLimiter],
  exports: [RateLimiter],
})
export class RateLimitsModule {}
