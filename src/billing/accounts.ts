import type { Queries, Transaction } from '../platform/database/database.js';
import { BillingAccount } from './billing.entity.js';

export interface Owner {
  email: string;
  team_name: string;
}

/** The statuses of a subscription that can never charge again. */
export const ENDED = ['canceled', 'incomplete_expired'];

export function isOpen(status: string | null): boolean {
  return status !== null && !ENDED.includes(status);
}

export function findAccount(queries: Queries, team_id: string): Promise<BillingAccount | null> {
  return queries.manager.findOneBy(BillingAccount, { team_id });
}

/** Held across calls to Stripe, so that an older read is never written over a newer one. */
export async function lockAccount(transaction: Transaction, teamId: string): Promise<BillingAccount | null> {
  await transaction.lock(`billing ${teamId}`);
  return findAccount(transaction, teamId);
}

/** Undefined for a deleted team. */
export function findOwner(queries: Queries, teamId: string): Promise<Owner | undefined> {
  return queries.first(
    `SELECT u.email, t.name AS team_name FROM memberships m JOIN users u ON u.id = m.user_id JOIN teams t ON t.id = m.team_id
     WHERE m.team_id = $1 AND m.role = 'owner' AND t.deleted_at IS NULL`,
    [teamId],
  );
}
