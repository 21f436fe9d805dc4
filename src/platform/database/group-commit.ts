import { unavailable } from '../errors/api-error.js';
import { isDatabaseAway, isDeadlock } from './database-errors.js';

export interface GroupLimits {
  groupItems: number;
  groupBytes: number;
  queueItems: number;
  queueBytes: number;
}

interface Waiting<Item, Result> {
  item: Item;
  bytes: number;
  since: number;
  resolve(result: Result): void;
  reject(error: unknown): void;
}

const SMALL_ITEMS: GroupLimits = {
  groupItems: 500,
  groupBytes: Infinity,
  queueItems: 10_000,
  queueBytes: Infinity,
};
const MAX_WAIT_MS = 15_000;
const DEADLOCK_RETRIES = 3;

/**
 * While one write is in flight, arriving items gather and go out together as the next one. There is no timer,
 * so a lone item waits for nothing. `write` stores a group atomically and gives one result for each item.
 */
export class GroupCommit<Item, Result> {
  private readonly queue: Waiting<Item, Result>[] = [];
  private queuedBytes = 0;
  private writing = false;

  constructor(
    private readonly write: (items: Item[]) => Promise<Result[]>,
    private readonly limits: GroupLimits = SMALL_ITEMS,
  ) {}

  /** Settles after the item's commit. */
  add(item: Item, bytes: number = 0): Promise<Result> {
    if (this.queue.length >= this.limits.queueItems || this.queuedBytes + bytes > this.limits.queueBytes) {
      return Promise.reject(unavailable('The server is saturated.'));
    }
    return new Promise((resolve, reject) => {
      this.queue.push({ item, bytes, since: Date.now(), resolve, reject });
      this.queuedBytes += bytes;
      if (!this.writing) void this.writeQueue();
    });
  }

  private async writeQueue(): Promise<void> {
    this.writing = true;
    while (this.queue.length > 0) {
      const group = this.takeGroup();
      // Behind a stalled database, each group would otherwise wait out its own time-out, one after the other.
      if (Date.now() - group.at(-1)!.since < MAX_WAIT_MS) await this.commit(group);
      else for (const waiting of group) waiting.reject(unavailable('The database is too slow just now.'));
    }
    this.writing = false;
  }

  private takeGroup(): Waiting<Item, Result>[] {
    let count = 0;
    let bytes = 0;
    while (count < Math.min(this.queue.length, this.limits.groupItems) && bytes < this.limits.groupBytes) {
      bytes += this.queue[count++]!.bytes;
    }
    this.queuedBytes -= bytes;
    return this.queue.splice(0, count);
  }

  private async commit(group: Waiting<Item, Result>[], deadlocks: number = 0): Promise<void> {
    try {
      const results = await this.write(group.map(({ item }) => item));
      group.forEach((waiting, index) => waiting.resolve(results[index]!));
    } catch (error) {
      if (isDeadlock(error) && deadlocks < DEADLOCK_RETRIES) return this.commit(group, deadlocks + 1);
      if (group.length === 1 || isDatabaseAway(error))
        return group.forEach((waiting) => waiting.reject(error));
      // Halving finds the bad item, and its neighbours are stored.
      const half = group.length >> 1;
      await this.commit(group.slice(0, half));
      await this.commit(group.slice(half));
    }
  }
}
