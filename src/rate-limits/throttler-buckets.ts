import { Injectable } from '@nestjs/common';
import type { ThrottlerStorage } from '@nestjs/throttler';
import { type Bucket, BucketStore, type Scope, secondsToRegain } from './bucket-store.js';

/** The bucket store in the shape that @nestjs/throttler asks for. Its own store is no token bucket. */
@Injectable()
export class ThrottlerBuckets implements ThrottlerStorage {
  constructor(private readonly store: BucketStore) {}

  async increment(
    key: string,
    ttl: number,
    limit: number,
    _blockDuration: number,
    name: string,
  ): ReturnType<ThrottlerStorage['increment']> {
    const bucket: Bucket = { key, scope: name as Scope, limit, windowSeconds: ttl / 1000 };
    const { admitted, used } = await this.store.take([bucket]);
    return {
      totalHits: Math.ceil(used),
      timeToExpire: Math.ceil(secondsToRegain(bucket, used)),
      isBlocked: !admitted,
      timeToBlockExpire: admitted ? 0 : Math.ceil(secondsToRegain(bucket, used + 1 - limit)),
    };
  }
}
