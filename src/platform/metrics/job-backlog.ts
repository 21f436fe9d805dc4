import type pg from 'pg';
import type { Database } from '../database/database.js';

export interface KindBacklog {
  kind: string;
  due: number;
  later: number;
  oldest_seconds: number;
}

const MOST_COUNTED_A_LANE = 50_000;
const PATIENCE_MS = 2000;

// Skips from lane to lane through the index and stops counting at the cap, so a long lane costs no more.
const BACKLOG = `
  WITH RECURSIVE heads AS (
    (SELECT lane, due_at FROM jobs ORDER BY lane, due_at LIMIT 1)
    UNION ALL
    SELECT next.* FROM heads, LATERAL (
      SELECT lane, due_at FROM jobs WHERE lane > heads.lane ORDER BY lane, due_at LIMIT 1) AS next
  )
  SELECT split_part(lane, ' ', 1) AS kind, sum(due)::float8 AS due, sum(later)::float8 AS later,
    greatest(extract(epoch FROM now() - min(due_at)), 0)::float8 AS oldest_seconds
  FROM heads, LATERAL (
    SELECT count(*) FILTER (WHERE due_at <= now()) AS due, count(*) FILTER (WHERE due_at > now()) AS later
    FROM (SELECT due_at FROM jobs WHERE lane = heads.lane ORDER BY due_at LIMIT ${MOST_COUNTED_A_LANE}) AS first
  ) AS counted
  GROUP BY 1`;

/** Reads on a connection of its own, because the numbers matter most when the shared pool is full. */
export class JobBacklog {
  private readonly pool: pg.Pool;
  private reading: Promise<KindBacklog[]> | undefined;

  constructor(database: Database) {
    this.pool = database.reservePool({
      max: 1,
      connectionTimeoutMillis: PATIENCE_MS,
      statement_timeout: PATIENCE_MS,
      query_timeout: PATIENCE_MS,
    });
  }

  /** Simultaneous callers share one query. */
  read(): Promise<KindBacklog[]> {
    return (this.reading ??= this.pool
      .query<KindBacklog>(BACKLOG)
      .then(({ rows }) => rows)
      .finally(() => (this.reading = undefined)));
  }
}
