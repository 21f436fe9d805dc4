import { setTimeout as pause } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { Background } from '../background/background.js';
import { Settings } from '../config/settings.js';
import { Broadcast } from '../database/broadcast.js';
import { Log } from '../logging/log.js';
import { JobCarrier } from './job-carrier.js';
import { JobHandlers } from './job-handlers.js';
import type { BatchHandler, LaneLimits } from './job-kind.js';
import { JobLoopHealth } from './job-loop-health.js';
import { JobRunner } from './job-runner.js';
import { JobTable } from './job-table.js';
import { OutcomeSaver } from './outcome-saver.js';

// New jobs and finished ones wake the relay; polling only covers what it cannot hear.
const IDLE_POLL_MS = 1000;
const BACKLOG_POLL_MS = 50;
const ROUND_STUCK_MS = 15_000;
const BATCH_STUCK_MS = 30_000;
const CLAIMING = 'claim jobs';

const draining = (lane: string): string => `finish a ${lane} job`;

/** Finds due jobs, claims them within their lanes' limits, and hands them to the carrier. */
@Injectable()
export class Relay {
  private readonly batches = new Map<string, Promise<void>>();
  private readonly failedLanes = new Set<string>();
  private loop: Promise<void> | undefined;
  private stopping = false;
  private woken = false;
  private endSleep: (() => void) | undefined;

  constructor(
    private readonly table: JobTable,
    private readonly handlers: JobHandlers,
    private readonly runner: JobRunner,
    private readonly carrier: JobCarrier,
    private readonly saver: OutcomeSaver,
    private readonly health: JobLoopHealth,
    private readonly log: Log,
    settings: Settings,
    broadcast: Broadcast,
    background: Background,
  ) {
    if (settings.role === 'api') return;
    // A trigger on the job table sends this.
    broadcast.subscribe('jobs', () => this.wake());
    runner.onSettled = () => this.wake();
    background.add({ start: () => this.start(), stop: () => this.stop() });
  }

  private start(): void {
    this.handlers.requireComplete();
    this.carrier.start();
    this.loop = this.relayUntilStopped();
  }

  private async stop(): Promise<void> {
    this.stopping = true;
    this.wake();
    await Promise.all([this.loop, this.saver.stop()]);
    await Promise.all([...this.batches.values(), this.carrier.stop()]);
  }

  private wake(): void {
    this.woken = true;
    this.endSleep?.();
  }

  private async relayUntilStopped(): Promise<void> {
    while (!this.stopping) {
      this.woken = false;
      this.health.expect(CLAIMING, ROUND_STUCK_MS);
      const waitMs = await this.relayDueJobs().catch((error: unknown) => {
        this.log.warn('Jobs cannot be claimed just now', { error });
        return IDLE_POLL_MS;
      });
      if (this.woken) continue;
      let timer: NodeJS.Timeout | undefined;
      await new Promise<void>((resolve) => (timer = setTimeout((this.endSleep = resolve), waitMs)));
      clearTimeout(timer);
    }
  }

  /** Says how long to wait before looking again. */
  private async relayDueJobs(): Promise<number> {
    let waitMs = IDLE_POLL_MS;
    const due: Promise<LaneLimits & { lane: string }>[] = [];
    const heads = await this.table.lanes();
    this.forgetDrained(heads);
    for (const { lane, wait_ms } of heads) {
      const { handler, group } = this.handlers.forLane(lane);
      if (!handler) continue;
      waitMs = Math.min(waitMs, wait_ms > 0 ? Math.ceil(wait_ms) : BACKLOG_POLL_MS);
      if (wait_ms > 0) continue;
      if ('runBatch' in handler) this.drain(lane, handler);
      else due.push(Promise.resolve(handler.limits(group)).then((limits) => ({ lane, ...limits })));
    }
    const lanes = await Promise.all(due);
    const { room } = this.runner;
    if (lanes.length > 0 && room > 0) {
      const claimed = await this.table.claim(lanes, room);
      await this.carrier.carry(claimed.filter((job) => !this.runner.adopt(job)));
    }
    this.health.progressed(CLAIMING);
    return waitMs;
  }

  /** A lane whose batch failed here may have been emptied by another worker. */
  private forgetDrained(heads: { lane: string; wait_ms: number }[]): void {
    for (const failed of this.failedLanes) {
      if (heads.some(({ lane, wait_ms }) => lane === failed && wait_ms <= 0)) continue;
      this.failedLanes.delete(failed);
      this.health.progressed(draining(failed));
    }
  }

  private drain(lane: string, handler: BatchHandler<unknown>): void {
    if (this.batches.has(lane)) return;
    const work = async (): Promise<void> => {
      for (let more = true; more && !this.stopping;) {
        this.health.expect(draining(lane), BATCH_STUCK_MS);
        more = await this.runner.runBatch(lane, handler);
        this.health.progressed(draining(lane));
      }
    };
    const done = work()
      .catch((error: unknown) => {
        this.log.warn('Jobs cannot be run just now', { lane, error });
        this.failedLanes.add(lane);
        return pause(IDLE_POLL_MS);
      })
      .finally(() => this.batches.delete(lane));
    this.batches.set(lane, done);
  }
}
