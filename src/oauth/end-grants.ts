import { audit, operatorIn } from '../audit/audit.js';
import type { Transaction } from '../platform/database/database.js';

/** Disconnects the user's apps in every team. */
export async function endGrantsOf(transaction: Transaction, userId: string): Promise<void> {
  const grants = await transaction.rows<{ id: string; team_id: string }>(
    'DELETE FROM oauth_grants WHERE user_id = $1 RETURNING id, team_id, user_id, client_name, redirect_host',
    [userId],
  );
  for (const { id, team_id, ...details } of grants)
    await audit(transaction, operatorIn(team_id), 'grant.revoked', id, details);
}
