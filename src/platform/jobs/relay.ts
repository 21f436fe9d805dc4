import { Injectable } from '@nestjs/common';
import { Background } from '../background/background.js';
import { Settings } from '../config/settings.js';
import { Broadcast } from '../database/broadcast.js';
import { Log } from '../logging/log.js';
import { JobCarrier } from './job-carrier.js';
import { JobHandlers } from './job-handlers.js';
import type { BatchHandler, LaneLimits } from './job-kind.js';
import { JobRunner } from './job-runner.js';
import { JobTable } from './job-table.js';

// New jobs and finished ones wake the relay; polling only covers what it cannot hear.
const IDLE_POLL_MS = 1000;
const BACKLOG_POLL_MS = 50;

/** Finds due jobs, claims them within their lanes' limits, and hands them to the carrier. */
@Injectable()
export class Relay {
  private readonly batches = new Map<string, Promise<void>>();
  private loop: Promise<void> | undefined;
  private stopping = false;
  private woken = false;
  private endSleep: (() => void) | undefined;

  constructor(
    private readonly table: JobTable,
    private readonly handlers: JobHandlers,
    private readonly runner: JobRunner,
    private readonly carrier: JobCarrier,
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
    await this.loop;
    await Promise.all([...this.batches.values(), this.carrier.stop()]);
  }

  private wake(): void {
    this.woken = true;
    this.endSleep?.();
  }

  private async relayUntilStopped(): Promise<void> {
    while (!this.stopping) {
      this.woken = false;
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
    for (const { lane, wait_ms } of await this.table.lanes()) {
      const { handler, group } = this.handlers.forLane(lane);
      if (!handler) continue;
      waitMs = Math.min(waitMs, wait_ms > 0 ? Math.ceil(wait_ms) : BACKLOG_POLL_MS);
      if (wait_ms > 0) continue;
      if ('runBatch' in handler) this.drain(lane, handler);
      else due.push(Promise.resolve(handler.limits(group)).then((limits) => ({ lane, ...limits })));
    }
    const lanes = await Promise.all(due);
    const { room } = this.runner;
    if (lanes.length > 0 && room > 0) await this.carrier.carry(await this.table.claim(lanes, room));
    return waitMs;
  }

  private drain(lane: string, handler: BatchHandler<unknown>): void {
    if (this.batches.has(lane)) return;
    const work = async (): Promise<void> => {
      while (!this.stopping && (await this.runner.runBatch(lane, handler)));
    };
    const done = work()
      .catch((error: unknown) => this.log.warn('Jobs cannot be run just now', { lane, error }))
      .finally(() => this.batches.delete(lane));
    this.batches.set(lane, done);
  }
}
