import type { Transaction } from '../platform/database/database.js';

/** Gives the number deleted. Locking in one order keeps overlapping calls from deadlocking. */
export async function eraseSubmissions(transaction: Transaction, ids: string[]): Promise<number> {
  const deleted = await transaction.rows(
    `DELETE FROM submissions
     WHERE id = ANY(ARRAY(SELECT id FROM submissions WHERE id = ANY($1) ORDER BY id FOR UPDATE)) RETURNING 1`,
    [ids],
  );
  return deleted.length;
}
