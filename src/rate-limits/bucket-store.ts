export type Scope = 'ip' | 'form' | 'token' | 'export' | 'account';

/** Holds `limit` tokens, and regains them evenly over its window. A key is unique within its scope. */
export interface Bucket {
  key: string;
  scope: Scope;
  limit: number;
  windowSeconds: number;
}

export interface Verdict {
  admitted: boolean;
  /** When refused, the bucket with the longest wait; otherwise the one with the least left. */
  bucket: Bucket;
  /** Tokens missing from that bucket afterwards. Stores keep this, not what is left, so a new limit applies at once. */
  used: number;
}

export abstract class BucketStore {
  /** Takes one token from each of one or more buckets, or none from any. */
  abstract take(buckets: readonly Bucket[]): Verdict | Promise<Verdict>;
}

export function secondsToRegain({ limit, windowSeconds }: Bucket, tokens: number): number {
  return (tokens * windowSeconds) / limit;
}

/** Judges a request by the tokens that were missing from each bucket before it. */
export function verdictOf(buckets: readonly Bucket[], used: readonly number[]): Verdict {
  let emptiest = 0;
  let slowest = -1;
  let longestWait = 0;
  for (let index = 0; index < buckets.length; index++) {
    const left = buckets[index]!.limit - used[index]!;
    if (left < buckets[emptiest]!.limit - used[emptiest]!) emptiest = index;
    const wait = secondsToRegain(buckets[index]!, 1 - left);
    if (wait <= longestWait) continue;
    slowest = index;
    longestWait = wait;
  }
  return slowest < 0
    ? { admitted: true, bucket: buckets[emptiest]!, used: used[emptiest]! + 1 }
    : { admitted: false, bucket: buckets[slowest]!, used: used[slowest]! };
}
