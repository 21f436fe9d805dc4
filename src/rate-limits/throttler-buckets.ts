import { Injectable } from '@nestjs/common';
import type { ThrottlerStorage } from '@nestjs/throttler';
import { type Bucket, BucketStore, type Scope, secondsToRegain, type Verdict } from './bucket-store.js';

type Hit = Awaited<ReturnType<ThrottlerStorage['increment']>> & { verdict: Verdict };

/** The bucket store in the shape that @nestjs/throttler asks for. Its own store is no token bucket. */
@Injectable()
export class ThrottlerBuckets implements ThrottlerStorage {
  constructor(private readonly store: BucketStore) {}

  /** The hit counts in its own bucket and in those `alongside`, or in none. */
  async increment(
    key: string,
    ttl: number,
    limit: number,
    _blockDuration: number,
    name: string,
    alongside: readonly Bucket[] = [],
  ): Promise<Hit> {
    const own: Bucket = { key, scope: name as Scope, limit, windowSeconds: ttl / 1000 };
    const verdict = await this.store.take([own, ...alongside]);
    const { admitted, bucket, used } = verdict;
    return {
      verdict,
      totalHits: Math.ceil(used),
      timeToExpire: Math.ceil(secondsToRegain(bucket, used)),
      isBlocked: !admitted,
      timeToBlockExpire: admitted ? 0 : Math.ceil(secondsToRegain(bucket, used + 1 - bucket.limit)),
    };
  }
}
