import type pg from 'pg';
import type { Database } from '../database/database.js';
import { type FailingKind, type KindBacklog, readBacklog, readFailingJobs } from '../jobs/job-inspection.js';

export interface JobNumbers {
  backlog: KindBacklog[];
  failing: FailingKind[];
}

const PATIENCE_MS = 2000;

/** Reads on a connection of its own, because the numbers matter most when the shared pool is full. */
export class JobBacklog {
  private readonly pool: pg.Pool;
  private reading: Promise<JobNumbers> | undefined;

  constructor(database: Database) {
    this.pool = database.reservePool({
      max: 1,
      connectionTimeoutMillis: PATIENCE_MS,
      statement_timeout: PATIENCE_MS,
      query_timeout: PATIENCE_MS,
    });
  }

  /** Simultaneous callers share one reading. */
  read(): Promise<JobNumbers> {
    return (this.reading ??= this.query().finally(() => (this.reading = undefined)));
  }

  private async query(): Promise<JobNumbers> {
    const reader = { rows: async <Row>(sql: string) => (await this.pool.query(sql)).rows as Row[] };
    return { backlog: await readBacklog(reader), failing: await readFailingJobs(reader) };
  }
}
