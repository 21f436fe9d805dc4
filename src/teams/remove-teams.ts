import type { Housekeeping } from '../platform/background/housekeeping.js';
import type { Transaction } from '../platform/database/database.js';
import { TEAM_EXPIRED } from './teams.service.js';

/** At once and for good, with all that it holds. */
export async function removeTeam(transaction: Transaction, id: string): Promise<void> {
  await transaction.rows('DELETE FROM teams WHERE id = $1', [id]);
}

export function sweepExpiredTeams(housekeeping: Housekeeping): void {
  housekeeping.sweep('teams', TEAM_EXPIRED, 1);
}
