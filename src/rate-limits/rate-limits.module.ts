import { Global, Module } from '@nestjs/common';
import { APP_GUARD } from '@nestjs/core';
import { getOptionsToken, getStorageToken } from '@nestjs/throttler';
import { Background } from '../platform/background/background.js';
import { Settings } from '../platform/config/settings.js';
import { Log } from '../platform/logging/log.js';
import { openRedis } from '../platform/redis/open-redis.js';
import { redisFaultLogger } from '../platform/redis/redis-faults.js';
import { BucketStore } from './bucket-store.js';
import { CALLER_THROTTLERS, CallerThrottlerGuard } from './caller-throttler.guard.js';
import { MemoryBuckets } from './memory-buckets.js';
import { RateLimiter } from './rate-limiter.js';
import { RedisBuckets } from './redis-buckets.js';
import { ThrottlerBuckets } from './throttler-buckets.js';

async function openStore({ redisUrl }: Settings, log: Log, background: Background): Promise<BucketStore> {
  if (!redisUrl) return new MemoryBuckets();
  const redis = await openRedis(redisUrl, redisFaultLogger(log));
  background.add({ start: () => undefined, stop: () => redis.disconnect() });
  return new RedisBuckets(redis, log);
}

/** Global guards run in the order of their modules, so this one is imported after AccessModule. */
@Global()
@Module({
  providers: [
    { provide: BucketStore, useFactory: openStore, inject: [Settings, Log, Background] },
    RateLimiter,
    { provide: getOptionsToken(), useValue: CALLER_THROTTLERS },
    { provide: getStorageToken(), useClass: ThrottlerBuckets },
    { provide: APP_GUARD, useClass: CallerThrottlerGuard },
  ],
  exports: [RateLimiter],
})
export class RateLimitsModule {}
