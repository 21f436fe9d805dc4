import { setTimeout as pause } from 'node:timers/promises';
import { setMaxListeners } from 'node:events';
import { Injectable } from '@nestjs/common';
import { Background } from '../background/background.js';
import { Log } from '../logging/log.js';
import { Metrics } from '../metrics/metrics.js';
import { causeOf, isPassing } from './job-faults.js';

const FIRST_WAIT_MS = 250;
const LONGEST_WAIT_MS = 5000;
/** A write that the database refuses for itself, and not for an outage, must not hold its lane for ever. */
const REFUSAL_PATIENCE_MS = 5 * 60_000;
const TRIES_WHILE_STOPPING = 3;
const LOG_EVERY_MS = 10_000;

/** It must be safe to repeat: a commit may have happened although its answer was lost. */
export type Write<Result> = (isRepeat: boolean) => Promise<Result>;

/** For the write that follows an effect outside the database. It repeats the write, so that the effect need not be. */
@Injectable()
export class OutcomeSaver {
  private readonly stopping = new AbortController();
  private readonly unsaved = new Set<Promise<unknown>>();
  private quietUntil = 0;

  constructor(
    private readonly log: Log,
    private readonly metrics: Metrics,
    background: Background,
  ) {
    setMaxListeners(0, this.stopping.signal);
    background.add({ start: () => undefined, stop: () => this.stop() });
  }

  /** Outlasts an outage of any length. It rejects only at shutdown, or once the write was refused for minutes. */
  save<Result>(write: Write<Result>): Promise<Result> {
    return write(false).catch((error: unknown) => this.keepTrying(write, error));
  }

  /** For a request, which cannot wait: if the first try fails, the others follow in the background. */
  async saveSoon(write: Write<void>): Promise<void> {
    await write(false).catch((error: unknown) => void this.keepTrying(write, error).catch(() => undefined));
  }

  /** Gives each unsaved outcome a few last tries. */
  async stop(): Promise<void> {
    this.stopping.abort();
    await Promise.allSettled(this.unsaved);
  }

  private async keepTrying<Result>(write: Write<Result>, error: unknown): Promise<Result> {
    const saved = this.repeat(write, error);
    this.metrics.showUnsavedOutcomes(this.unsaved.add(saved).size);
    try {
      return await saved;
    } finally {
      this.unsaved.delete(saved);
      this.metrics.showUnsavedOutcomes(this.unsaved.size);
    }
  }

  private async repeat<Result>(write: Write<Result>, error: unknown): Promise<Result> {
    const { signal } = this.stopping;
    let refusedMs = 0;
    let triesLeft = TRIES_WHILE_STOPPING;
    for (let waitMs = FIRST_WAIT_MS; ; waitMs = Math.min(waitMs * 2, LONGEST_WAIT_MS)) {
      if (!isPassing(error)) refusedMs += waitMs;
      if ((signal.aborted && triesLeft-- === 0) || refusedMs > REFUSAL_PATIENCE_MS) {
        this.log.warn('An outcome was not saved, so its job may run once more', { cause: causeOf(error) });
        throw error;
      }
      this.report(error);
      await (signal.aborted
        ? pause(FIRST_WAIT_MS)
        : pause(waitMs, undefined, { signal }).catch(() => undefined));
      try {
        return await write(true);
      } catch (next) {
        error = next;
      }
    }
  }

  private report(error: unknown): void {
    if (performance.now() < this.quietUntil) return;
    this.quietUntil = performance.now() + LOG_EVERY_MS;
    this.log.error("A job's outcome cannot be saved; only the write is tried again", { error });
  }
}
