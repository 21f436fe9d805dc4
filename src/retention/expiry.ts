import type { Chore } from '../platform/background/housekeeping.js';
import { SUBMISSION_STATUSES, type SubmissionStatus } from '../submissions/submission.entity.js';

const CHUNK_ROWS = 1000;
const SPAM_CUTOFF = `now() - interval '30 days'`;

/** Reads only the old end of the index's range for each form and status. */
function expiring(forms: string, statuses: readonly SubmissionStatus[], expired: string): Chore {
  const sql = `
    DELETE FROM submissions WHERE id = ANY(ARRAY(
      SELECT oldest.id FROM (${forms}) AS form, unnest($1::text[]) AS wanted, LATERAL (
        SELECT id FROM submissions WHERE form_id = form.id AND status = wanted AND ${expired}
        ORDER BY submitted_at LIMIT ${CHUNK_ROWS} FOR UPDATE SKIP LOCKED) AS oldest
      LIMIT ${CHUNK_ROWS}))
    RETURNING 1`;
  return async (transaction) => (await transaction.rows(sql, [statuses])).length === CHUNK_ROWS;
}

export const deletePastRetention = expiring(
  'SELECT id, retention_days FROM forms WHERE retention_days IS NOT NULL',
  SUBMISSION_STATUSES,
  'submitted_at < now() - make_interval(days => form.retention_days)',
);

export const deleteOldSpam = expiring(
  'SELECT form_id AS id FROM form_totals WHERE spam > 0',
  ['spam'],
  `submitted_at < ${SPAM_CUTOFF} AND coalesce(marked_spam_at, submitted_at) < ${SPAM_CUTOFF}`,
);
