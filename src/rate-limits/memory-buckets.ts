import { randomInt } from 'node:crypto';
import { type Bucket, BucketStore, type Scope, type Verdict, verdictOf } from './bucket-store.js';

interface Level {
  used: number;
  at: number;
  /** From then on the bucket is full under any limit, and can be forgotten. */
  staleAt: number;
}

const SWEEP_MS = 30_000;
const HASH_SEED = randomInt(2 ** 32);

/**
 * Each scope has a table of its own, and nothing in use is ever evicted. While a table is at its capacity,
 * newcomers share a fixed number of buckets by hash, which limits them early rather than not at all.
 */
export class MemoryBuckets extends BucketStore {
  private readonly tables = new Map<Scope, Map<string, Level>>();
  private sweepAt = 0;

  constructor(
    private readonly capacity: number = 200_000,
    private readonly clock: () => number = () => performance.now(),
  ) {
    super();
  }

  get size(): number {
    return [...this.tables.values()].reduce((sum, table) => sum + table.size, 0);
  }

  take(buckets: readonly Bucket[]): Verdict {
    const now = this.clock();
    if (now >= this.sweepAt) this.sweep(now);
    const used = buckets.map((bucket) => this.usedAt(bucket, now));
    const verdict = verdictOf(buckets, used);
    if (verdict.admitted) buckets.forEach((bucket, index) => this.record(bucket, used[index]! + 1, now));
    return verdict;
  }

  private usedAt(bucket: Bucket, now: number): number {
    const table = this.tableOf(bucket.scope);
    const level = table.get(bucket.key) ?? table.get(this.newKey(table, bucket));
    if (!level) return 0;
    const regained = ((now - level.at) * bucket.limit) / (bucket.windowSeconds * 1000);
    return Math.max(0, Math.min(level.used, bucket.limit) - regained);
  }

  private record(bucket: Bucket, used: number, now: number): void {
    const table = this.tableOf(bucket.scope);
    const staleAt = now + bucket.windowSeconds * 1000;
    const level = table.get(bucket.key);
    if (!level) return void table.set(this.newKey(table, bucket), { used, at: now, staleAt });
    level.used = used;
    level.at = now;
    level.staleAt = staleAt;
  }

  private newKey(table: Map<string, Level>, { key, limit, windowSeconds }: Bucket): string {
    if (table.size < this.capacity) return key;
    return `shared ${limit} ${windowSeconds} ${hashOf(key) % Math.ceil(this.capacity / 4)}`;
  }

  private tableOf(scope: Scope): Map<string, Level> {
    let table = this.tables.get(scope);
    if (!table) this.tables.set(scope, (table = new Map<string, Level>()));
    return table;
  }

  private sweep(now: number): void {
    this.sweepAt = now + SWEEP_MS;
    for (const table of this.tables.values()) {
      table.forEach((level, key) => level.staleAt <= now && table.delete(key));
    }
  }
}

function hashOf(text: string): number {
  let hash = HASH_SEED;
  for (let index = 0; index < text.length; index++)
    hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  return (hash ^ (hash >>> 15)) >>> 0;
}
