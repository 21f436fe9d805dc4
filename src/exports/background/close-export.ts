import type { Transaction } from '../../platform/database/database.js';
import { DROPPED, type Job } from '../../platform/jobs/job-kind.js';

/** For an export whose job the operator dropped. */
export async function closeExport(transaction: Transaction, { data }: Job<{ id: string }>): Promise<void> {
  await transaction.rows(
    `UPDATE stored_exports SET status = 'failed', error = $2, options = '{}', object_key = NULL
     WHERE id = $1 AND status IN ('queued', 'running')`,
    [data.id, DROPPED],
  );
}
