import type { Transaction } from '../database/database.js';

export interface NewJob<Data> {
  data: Data;
  /** Jobs with the same group share their limits, and never wait for another group. */
  group?: string;
  submissionId?: string;
  /** Default: now. */
  dueAt?: Date;
}

export interface Job<Data> {
  id: number;
  data: Data;
  submission_id: string | null;
  /** How often it has asked for a retry so far. */
  attempts: number;
}

/** Limits that hold across all workers. */
export interface LaneLimits {
  concurrency: number;
  perSecond?: number;
}

/** For work with an effect outside the database. It runs at least once, so it must be safe to repeat. */
export interface JobHandler<Data> {
  limits(group: string): LaneLimits | Promise<LaneLimits>;
  /** Resolves with a time to try again, or with nothing when done. If it throws, it is run again and no attempt is counted. */
  run(job: Job<Data>): Promise<Date | void>;
}

/** For work inside the database. Many jobs run in the transaction that deletes them, so each takes effect once. */
export interface BatchHandler<Data> {
  runBatch(transaction: Transaction, jobs: Job<Data>[]): Promise<void>;
}

/** Declare each kind once, at module level. A worker refuses to start while one has no handler. */
export class JobKind<Data extends object> {
  static readonly declared = new Set<string>();

  constructor(readonly name: string) {
    JobKind.declared.add(name);
  }

  laneOf(group?: string): string {
    return group === undefined ? this.name : `${this.name} ${group}`;
  }

  async enqueue(transaction: Transaction, ...jobs: NewJob<Data>[]): Promise<void> {
    if (jobs.length === 0) return;
    const rows = jobs.map(({ data, group, submissionId, dueAt }) => ({
      lane: this.laneOf(group),
      data,
      submission_id: submissionId,
      due_at: dueAt,
    }));
    await transaction.rows(
      `INSERT INTO jobs (lane, data, submission_id, due_at)
       SELECT lane, data, submission_id, coalesce(due_at, now())
       FROM json_to_recordset($1) AS job (lane text, data json, submission_id text, due_at timestamptz)`,
      [JSON.stringify(rows)],
    );
  }
}
