import { Injectable } from '@nestjs/common';

/** Knows whether this process still gets to its jobs. With `ROLE=api` nothing is expected, so nothing is wrong. */
@Injectable()
export class JobLoopHealth {
  private readonly expected = new Map<string, { since: number; withinMs: number }>();

  /** `work` is stuck unless `progressed` follows in time. Calling it again does not restart the clock. */
  expect(work: string, withinMs: number): void {
    if (!this.expected.has(work)) this.expected.set(work, { since: performance.now(), withinMs });
  }

  progressed(work: string): void {
    this.expected.delete(work);
  }

  /** A sentence that says what is stuck, or nothing. */
  problem(): string | undefined {
    for (const [work, { since, withinMs }] of this.expected) {
      const waitedMs = performance.now() - since;
      if (waitedMs > withinMs)
        return `The job loop could not ${work} for ${Math.round(waitedMs / 1000)} seconds.`;
    }
    return undefined;
  }
}
