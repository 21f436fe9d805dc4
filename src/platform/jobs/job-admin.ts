import type { Queries, Transaction } from '../database/database.js';
import type { Job } from './job-kind.js';

/** A job must meet every condition that is given. */
export interface JobFilter {
  ids?: number[] | undefined;
  kind?: string | undefined;
  failing?: boolean | undefined;
}

/** A job without its data, which may hold a visitor's text or a secret. */
export interface ListedJob {
  id: number;
  kind: string;
  /** What it shares limits with: ids, and a webhook's host. */
  group: string | null;
  submission_id: string | null;
  state: 'running' | 'due' | 'later';
  /** Null while it runs. */
  due_at: Date | null;
  attempts: number;
  faults: number;
  fault: string | null;
  failing_since: Date | null;
}

export type DroppedJob = Job<unknown> & { kind: string };

const KIND = `split_part(lane, ' ', 1)`;
const HELD = 'job_is_held(id, lease, due_at)';
const MATCHES = `($1::bigint[] IS NULL OR id = ANY($1)) AND ($2::text IS NULL OR ${KIND} = $2)
  AND (NOT $3 OR failing_since IS NOT NULL)`;

function valuesOf({ ids, kind, failing = false }: JobFilter): unknown[] {
  return [ids, kind, failing];
}

export function countJobs(queries: Queries, filter: JobFilter): Promise<{ total: number; last_id: number }> {
  return queries.one(
    `SELECT count(*) AS total, coalesce(max(id), 0) AS last_id FROM jobs WHERE ${MATCHES}`,
    valuesOf(filter),
  );
}

/** Oldest first. */
export function listJobs(queries: Queries, filter: JobFilter, limit: number): Promise<ListedJob[]> {
  return queries.rows(
    `SELECT id, ${KIND} AS kind, substring(lane FROM ' (.*)') AS "group", submission_id,
       CASE WHEN held THEN 'running' WHEN due_at <= now() THEN 'due' ELSE 'later' END AS state,
       CASE WHEN NOT held THEN due_at END AS due_at, attempts, faults, fault, failing_since
     FROM (SELECT * FROM jobs WHERE ${MATCHES} ORDER BY id LIMIT $4) AS first, ${HELD} AS held ORDER BY id`,
    [...valuesOf(filter), limit],
  );
}

/** Makes due the jobs that wait after a failure. Others may be waiting for something that has to come first. */
export async function retryJobs(queries: Queries, filter: JobFilter): Promise<number> {
  const { count } = await queries.one<{ count: number }>(
    `WITH retried AS (
       UPDATE jobs SET due_at = least(due_at, now()) WHERE id = ANY(ARRAY(
         SELECT id FROM jobs WHERE ${MATCHES} AND (faults > 0 OR attempts > 0) AND NOT ${HELD} FOR UPDATE SKIP LOCKED))
       RETURNING 1)
     SELECT count(*) FROM retried`,
    valuesOf(filter),
  );
  return count;
}

/** Deletes some of the jobs up to `lastId` that are not running. The caller must close their records. */
export function dropSomeJobs(
  transaction: Transaction,
  filter: JobFilter,
  lastId: number,
): Promise<DroppedJob[]> {
  return transaction.rows(
    `DELETE FROM jobs WHERE id = ANY(ARRAY(
       SELECT id FROM jobs WHERE ${MATCHES} AND id <= $4 AND NOT ${HELD} ORDER BY id LIMIT 200 FOR UPDATE SKIP LOCKED))
     RETURNING id, ${KIND} AS kind, data, submission_id, attempts, faults`,
    [...valuesOf(filter), lastId],
  );
}
