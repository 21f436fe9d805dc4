import { IS_OWNER } from '../access/owner.js';
import type { Queries } from '../platform/database/database.js';
import { OperatorError } from '../platform/errors/operator-error.js';
import { Text } from '../platform/input/fields.js';
import { EMAIL_ADDRESS } from '../platform/input/formats.js';
import type { MemberAddress } from '../teams/operator-access.js';
import { findTeam, TEAM_EXPIRED } from '../teams/teams.service.js';
import { labelled } from './output.js';

const MAX_LISTED = 20;

export class HolderHints {
  @Text({ max: 40 }) team?: string;
  @Text({ max: 254, format: EMAIL_ADDRESS }) email?: string;
}

/** The one membership that fits. Without an address, only owners do. */
export async function findHolder(queries: Queries, { team, email }: HolderHints): Promise<MemberAddress> {
  if (team !== undefined && email !== undefined) return { team, email };
  if (team !== undefined) await findTeam(queries, team);
  const choices = await queries.rows<MemberAddress & { name: string }>(
    `SELECT t.id AS team, t.name, u.email
     FROM memberships m JOIN teams t ON t.id = m.team_id JOIN users u ON u.id = m.user_id
     WHERE ($1::text IS NULL OR t.id = $1) AND coalesce(u.email = $2, ${IS_OWNER}) AND (${TEAM_EXPIRED}) IS NOT TRUE
     ORDER BY t.created_at LIMIT $3`,
    [team ?? null, email ?? null, MAX_LISTED],
  );
  const [first, second] = choices;
  if (!first)
    throw new OperatorError(
      email ? `${email} is in no team.` : 'There is no team yet; "formhold team create" makes one.',
    );
  if (!second) return first;
  const list = labelled(
    Object.fromEntries(
      choices.map((choice) => [choice.team, `${JSON.stringify(choice.name)}  ${choice.email}`]),
    ),
  );
  const heading = choices.length < MAX_LISTED ? '' : ` These are the oldest ${MAX_LISTED}.`;
  throw new OperatorError(`Several teams fit; choose one with --team.${heading}\n\n${list}`);
}
