import { Injectable } from '@nestjs/common';
import type { Pool } from 'pg';
import { formNotFound } from '../forms/form-finder.js';
import { violates } from '../platform/database/database-errors.js';
import { Database } from '../platform/database/database.js';
import { GroupCommit } from '../platform/database/group-commit.js';
import type { Submission } from '../submissions/submission.entity.js';

export type NewSubmission = Omit<Submission, 'submitted_at'> & {
  submitted_at: string;
  key_hash: string | undefined;
  body_hash: string | undefined;
  redirect: string | undefined;
};

const COLUMNS =
  'id, form_id, status, version, payload, search_text, spam_score, spam_reason, ip, user_agent, referer, submitted_at';

// One statement, so one commit. It returns the ids that lost their idempotency key to another submission.
const STORE_GROUP = `
  WITH arrived AS (
    SELECT * FROM json_to_recordset($1::json) AS row (
      id text, form_id text, status text, version integer, payload json, search_text text, spam_score real,
      spam_reason text, ip text, user_agent text, referer text, submitted_at timestamptz,
      key_hash text, body_hash text, redirect text)
  ), claimed AS (
    INSERT INTO idempotency_keys AS old (form_id, key_hash, body_hash, submission_id, redirect, expires_at)
    SELECT DISTINCT ON (form_id, key_hash) form_id, key_hash, body_hash, id, redirect, now() + interval '24 hours'
    FROM arrived WHERE key_hash IS NOT NULL ORDER BY form_id, key_hash, id
    ON CONFLICT (form_id, key_hash) DO UPDATE
      SET body_hash = excluded.body_hash, submission_id = excluded.submission_id,
          redirect = excluded.redirect, expires_at = excluded.expires_at
      WHERE old.expires_at < now()
    RETURNING submission_id
  ), stored AS (
    INSERT INTO submissions (${COLUMNS})
    SELECT ${COLUMNS} FROM arrived WHERE key_hash IS NULL OR id IN (SELECT submission_id FROM claimed)
  )
  SELECT id FROM arrived WHERE key_hash IS NOT NULL AND id NOT IN (SELECT submission_id FROM claimed)`;

const LIMITS = { groupItems: 500, groupBytes: 4 << 20, queueItems: 5000, queueBytes: 64 << 20 };

@Injectable()
export class SubmissionWriter {
  private readonly pool: Pool;
  private readonly commits = new GroupCommit(
    (rows: { id: string; json: string }[]) => this.write(rows),
    LIMITS,
  );

  constructor(database: Database) {
    this.pool = database.reservePool({
      max: 1,
      idleTimeoutMillis: 0,
      statement_timeout: 15_000,
      query_timeout: 20_000,
    });
  }

  /** Resolves once the submission is on disk, or with false when its idempotency key was already used. */
  store(submission: NewSubmission): Promise<boolean> {
    const json = JSON.stringify(submission);
    return this.commits.add({ id: submission.id, json }, json.length);
  }

  private async write(group: { id: string; json: string }[]): Promise<boolean[]> {
    const values = [`[${group.map(({ json }) => json).join()}]`];
    try {
      const { rows } = await this.pool.query<{ id: string }>({
        name: 'store-group',
        text: STORE_GROUP,
        values,
      });
      const repeats = new Set(rows.map(({ id }) => id));
      return group.map(({ id }) => !repeats.has(id));
    } catch (error) {
      const formIsGone =
        violates(error, 'submissions_form_id_fkey') || violates(error, 'idempotency_keys_form_id_fkey');
      throw formIsGone ? formNotFound() : error;
    }
  }
}
