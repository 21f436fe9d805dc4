import { TRASH_EXPIRED } from '../forms/expiry.js';
import type { Chore, Housekeeping } from '../platform/background/housekeeping.js';
import { TEAM_EXPIRED } from '../teams/teams.service.js';
import { SUBMISSION_STATUSES, type SubmissionStatus } from './submission.entity.js';

const CHUNK_ROWS = 1000;
const SPAM_CUTOFF = `now() - interval '30 days'`;

/** Reads only the old end of the index's range for each form and status. */
function deleteOldestSql(forms: string, expired: string): string {
  return `
    DELETE FROM submissions WHERE id = ANY(ARRAY(
      SELECT oldest.id FROM (${forms}) AS form, unnest($1::text[]) AS wanted, LATERAL (
        SELECT id FROM submissions WHERE form_id = form.id AND status = wanted AND ${expired}
        ORDER BY submitted_at LIMIT ${CHUNK_ROWS} FOR UPDATE SKIP LOCKED) AS oldest
      LIMIT ${CHUNK_ROWS}))
    RETURNING 1`;
}

function expiring(statuses: readonly SubmissionStatus[], sql: string): Chore {
  return async (transaction) => (await transaction.rows(sql, [statuses])).length === CHUNK_ROWS;
}

export const deletePastRetention = expiring(
  SUBMISSION_STATUSES,
  deleteOldestSql(
    'SELECT id, retention_days FROM forms WHERE retention_days IS NOT NULL',
    'submitted_at < now() - make_interval(days => form.retention_days)',
  ),
);

export const deleteOldSpam = expiring(
  ['spam'],
  deleteOldestSql(
    'SELECT form_id AS id FROM form_totals WHERE spam > 0',
    `submitted_at < ${SPAM_CUTOFF} AND coalesce(marked_spam_at, submitted_at) < ${SPAM_CUTOFF}`,
  ),
);

/** Submissions go before their form and in chunks, so that a large form's cascade is not one long transaction. */
export function sweepSubmissionsOfExpiredForms(housekeeping: Housekeeping): void {
  housekeeping.sweep('submissions', `form_id = ANY(ARRAY(SELECT id FROM forms WHERE ${TRASH_EXPIRED}))`);
}

export function sweepSubmissionsOfExpiredTeams(housekeeping: Housekeeping): void {
  housekeeping.sweep(
    'submissions',
    `form_id = ANY(ARRAY(SELECT id FROM forms WHERE team_id IN (SELECT id FROM teams WHERE ${TEAM_EXPIRED})))`,
  );
}
