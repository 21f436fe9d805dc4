import type { Queries } from '../platform/database/database.js';

export interface Owner {
  email: string;
  team_name: string;
  team_deleted: boolean;
}

/** SQL that holds for the membership `m` of a team's owner. */
export const IS_OWNER = `m.role = 'owner'`;

/** A team has one owner, or none while the address that set it up is not verified. */
export function findOwner(queries: Queries, teamId: string): Promise<Owner | undefined> {
  return queries.first(
    `SELECT u.email, t.name AS team_name, t.deleted_at IS NOT NULL AS team_deleted
     FROM memberships m JOIN users u ON u.id = m.user_id JOIN teams t ON t.id = m.team_id
     WHERE m.team_id = $1 AND ${IS_OWNER}`,
    [teamId],
  );
}

export async function anyTeamHasOwner(queries: Queries): Promise<boolean> {
  return (await queries.first(`SELECT FROM memberships m WHERE ${IS_OWNER} LIMIT 1`)) !== undefined;
}
