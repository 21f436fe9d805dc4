import { Injectable } from '@nestjs/common';
import { isDatabaseAway, isDeadlock } from '../database/database-errors.js';
import { Database } from '../database/database.js';
import { Log } from '../logging/log.js';
import { JobHandlers } from './job-handlers.js';
import type { BatchHandler, Job } from './job-kind.js';
import { type ClaimedJob, JobTable, LEASE_SECONDS, type Settlement } from './job-table.js';

const MAX_RUNNING = 1000;
const BATCH_SIZE = 200;

// A fault of ours is never a reason to drop what is owed, so such a job comes back until it is fixed.
function afterFault(error: unknown): Date {
  return new Date(Date.now() + (isDatabaseAway(error) || isDeadlock(error) ? 1000 : 60_000));
}

/** Runs jobs in this process. */
@Injectable()
export class JobRunner {
  /** Called when a job has left its lane, which makes room for the next. */
  onSettled: () => void = () => undefined;
  private readonly running = new Set<Promise<void>>();

  constructor(
    private readonly database: Database,
    private readonly table: JobTable,
    private readonly handlers: JobHandlers,
    private readonly log: Log,
  ) {}

  /** How many more jobs this process may start. */
  get room(): number {
    return MAX_RUNNING - this.running.size;
  }

  async idle(): Promise<void> {
    await Promise.all(this.running);
  }

  /** Never rejects: if the outcome cannot be written, the lease runs out and the job is run again. */
  run(job: ClaimedJob): Promise<void> {
    const renewal = setInterval(
      () => void this.table.renew(job).catch(() => undefined),
      (LEASE_SECONDS * 1000) / 3,
    );
    const done = this.attempt(job)
      .then((settlement) => this.table.settle(settlement))
      .catch((error: unknown) => this.log.warn('A job could not be settled', { lane: job.lane, error }))
      .finally(() => {
        clearInterval(renewal);
        this.running.delete(done);
        this.onSettled();
      });
    this.running.add(done);
    return done;
  }

  private async attempt(job: ClaimedJob): Promise<Settlement> {
    const { id, lease, lane, attempts } = job;
    try {
      const { handler } = this.handlers.forLane(lane);
      if (!handler || !('run' in handler)) throw new Error('This release has no handler for the job.');
      const retryAt = await handler.run(job);
      return retryAt ? { id, lease, due_at: retryAt, attempts: attempts + 1 } : { id, lease };
    } catch (error) {
      this.log.error('A job failed and will be run again', { lane, job_id: id, error });
      return { id, lease, due_at: afterFault(error), attempts };
    }
  }

  /** Runs one batch, and says whether there was any job. */
  async runBatch(lane: string, handler: BatchHandler<unknown>, most: number = BATCH_SIZE): Promise<boolean> {
    let jobs: Job<unknown>[] = [];
    try {
      await this.database.transaction(async (transaction) => {
        jobs = await this.table.take(transaction, lane, most);
        if (jobs.length > 0) await handler.runBatch(transaction, jobs);
      });
    } catch (error) {
      if (jobs.length === 0 || isDatabaseAway(error)) throw error;
      // Smaller and smaller batches get the good jobs through, until the bad one stands alone.
      if (jobs.length > 1) return this.runBatch(lane, handler, jobs.length >> 1);
      this.log.error('A job failed and will be run again', { lane, job_id: jobs[0]!.id, error });
      await this.table.postpone([jobs[0]!.id], afterFault(error));
    }
    return jobs.length > 0;
  }
}
