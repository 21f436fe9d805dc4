import { findOwner, type Owner } from '../access/owner.js';
import type { Queries, Transaction } from '../platform/database/database.js';
import { BillingAccount } from './billing.entity.js';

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

/** The team's owner. Nobody pays for a deleted team. */
export async function findPayer(queries: Queries, teamId: string): Promise<Owner | undefined> {
  const owner = await findOwner(queries, teamId);
  return owner?.team_deleted ? undefined : owner;
}
