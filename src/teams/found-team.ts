import { ABILITIES } from '../access/abilities.js';
import { PLAN_NAMES, type PlanName } from '../platform/config/settings.js';
import type { Transaction } from '../platform/database/database.js';
import { newId } from '../platform/ids.js';
import { Choice, Text } from '../platform/input/fields.js';
import { EMAIL_ADDRESS } from '../platform/input/formats.js';
import { issueToken } from '../tokens/issue-token.js';
import { NewPassword } from '../users/passwords.js';
import { ensureUser } from '../users/users.js';
import { Membership } from './membership.entity.js';
import { Team } from './team.entity.js';

export class Founding {
  @Text({ required: true, max: 100 }) name!: string;
  @Text({ required: true, max: 254, format: EMAIL_ADDRESS }) owner!: string;
  @Choice(PLAN_NAMES, { required: true }) plan!: PlanName;
  @NewPassword({ required: false }) password?: string;
}

export interface FoundedTeam {
  team: { id: string; name: string; plan: PlanName };
  user: { id: string; email: string };
  token: string;
}

/** Makes a team, its owner, and the owner's first token, which has every ability. */
export async function foundTeam(transaction: Transaction, founding: Founding): Promise<FoundedTeam> {
  const { id, email } = await ensureUser(transaction, founding.owner, founding.password);
  const team = { id: newId('team'), name: founding.name, plan: founding.plan };
  const member = { team_id: team.id, user_id: id };
  await transaction.manager.insert(Team, { ...team, created_at: new Date() });
  await transaction.manager.insert(Membership, { ...member, role: 'owner', created_at: new Date() });
  const { secret } = await issueToken(transaction, {
    ...member,
    name: 'First token',
    abilities: [...ABILITIES],
  });
  return { team, user: { id, email }, token: secret };
}
