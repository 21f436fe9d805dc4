import type { Caller } from '../access/caller.js';
import { audit, operatorIn } from '../audit/audit.js';
import type { Transaction } from '../platform/database/database.js';

/** Ends the user's sessions and disconnects their apps, since whoever knew the old password may hold either. */
export async function endAccess(transaction: Transaction, user: Caller['user']): Promise<void> {
  await transaction.rows('DELETE FROM sessions WHERE user_id = $1', [user.id]);
  const grants = await transaction.rows<{ id: string; team_id: string }>(
    'DELETE FROM oauth_grants WHERE user_id = $1 RETURNING id, team_id, user_id, client_name, redirect_host',
    [user.id],
  );
  for (const { id, team_id, ...details } of grants)
    await audit(transaction, operatorIn(team_id), 'grant.revoked', id, details);
}
