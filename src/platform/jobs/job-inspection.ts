import type { Queries } from '../database/database.js';

type Reader = Pick<Queries, 'rows'>;

export interface KindBacklog {
  kind: string;
  /** They wait for a worker. */
  due: number;
  /** They run, or are not due yet. */
  later: number;
  /** How long the oldest due job has waited. */
  oldest_seconds: number;
}

/** The jobs of one kind whose last run ended in a fault. */
export interface FailingKind {
  kind: string;
  count: number;
  /** When the first of them began to fail. */
  since: Date;
  /** That job's latest cause. It holds no secret and nothing that a visitor sent. */
  fault: string;
}

const MOST_COUNTED_A_LANE = 50_000;

/** Each lane's earliest job. It skips from lane to lane through the index, so the cost does not grow with a backlog. */
export const WITH_LANE_HEADS = `
  WITH RECURSIVE heads AS (
    (SELECT lane, due_at FROM jobs ORDER BY lane, due_at LIMIT 1)
    UNION ALL
    SELECT next.* FROM heads, LATERAL (
      SELECT lane, due_at FROM jobs WHERE lane > heads.lane ORDER BY lane, due_at LIMIT 1) AS next
  )`;

const BACKLOG = `${WITH_LANE_HEADS}
  SELECT split_part(lane, ' ', 1) AS kind, sum(due)::float8 AS due, sum(later)::float8 AS later,
    greatest(extract(epoch FROM now() - min(due_at)), 0)::float8 AS oldest_seconds
  FROM heads, LATERAL (
    SELECT count(*) FILTER (WHERE due_at <= now()) AS due, count(*) FILTER (WHERE due_at > now()) AS later
    FROM (SELECT due_at FROM jobs WHERE lane = heads.lane ORDER BY due_at LIMIT ${MOST_COUNTED_A_LANE}) AS first
  ) AS counted
  GROUP BY 1 ORDER BY 1`;

const FAILING = `
  SELECT DISTINCT ON (kind) kind, count(*) OVER (PARTITION BY kind) AS count, failing_since AS since, fault
  FROM jobs, split_part(lane, ' ', 1) AS kind WHERE failing_since IS NOT NULL ORDER BY kind, failing_since`;

/** One row for each kind that has jobs. Counting stops at 50,000 in a lane. */
export function readBacklog(queries: Reader): Promise<KindBacklog[]> {
  return queries.rows(BACKLOG);
}

/** One row for each kind that has failing jobs. */
export function readFailingJobs(queries: Reader): Promise<FailingKind[]> {
  return queries.rows(FAILING);
}
