import type { Log } from './log.js';

const INTERVAL_MS = 10_000;

/** For what can happen thousands of times a second: the first is logged at once, the rest as one count each interval. */
export class TalliedWarning {
  private readonly counts = new Map<string, number>();

  constructor(
    private readonly log: Log,
    private readonly message: string,
  ) {}

  note(reason: string): void {
    const count = this.counts.get(reason);
    if (count === undefined) this.report(reason, 1);
    else this.counts.set(reason, count + 1);
  }

  private report(reason: string, count: number): void {
    if (count === 0) return void this.counts.delete(reason);
    this.log.warn(this.message, { reason, count });
    this.counts.set(reason, 0);
    setTimeout(() => this.report(reason, this.counts.get(reason)!), INTERVAL_MS).unref();
  }
}
