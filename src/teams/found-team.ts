import { ABILITIES } from '../access/abilities.js';
import { type Actor, audit, operatorIn } from '../audit/audit.js';
import { PLAN_NAMES, type PlanName } from '../platform/config/settings.js';
import type { Transaction } from '../platform/database/database.js';
import { newId } from '../platform/ids.js';
import { Choice, Text } from '../platform/input/fields.js';
import { EMAIL_ADDRESS } from '../platform/input/formats.js';
import { mintToken } from '../tokens/mint-token.js';
import { NewPassword } from '../users/passwords.js';
import { ensureUser } from '../users/users.js';
import { insertOwner } from './memberships.js';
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
  const team = await insertTeam(transaction, founding, id, null);
  const { secret } = await mintToken(transaction, operatorIn(team.id), {
    team_id: team.id,
    user_id: id,
    name: 'First token',
    abilities: [...ABILITIES],
  });
  return { team: { id: team.id, name: team.name, plan: team.plan }, user: { id, email }, token: secret };
}

/** Makes a team with its owner as the only member. Without a `founder`, the operator acted. */
export async function insertTeam(
  transaction: Transaction,
  { name, plan }: Pick<Team, 'name' | 'plan'>,
  ownerId: string,
  founder: Pick<Actor, 'user' | 'ip'> | null,
): Promise<Pick<Team, 'id' | 'name' | 'plan' | 'created_at'>> {
  const id = newId('team');
  const created_at = new Date();
  await transaction.manager.insert(Team, { id, name, plan, created_at });
  await insertOwner(transaction, { team_id: id, user_id: ownerId }, created_at);
  await audit(transaction, { ...operatorIn(id), ...founder }, 'team.created', id, {
    name,
    plan,
    owner_id: ownerId,
  });
  return { id, name, plan, created_at };
}

/** Makes the actor's team, on the free plan and with no member, for someone who has yet to prove their address. */
export async function insertUnclaimedTeam(
  transaction: Transaction,
  actor: Actor,
  name: string,
  created_at: Date,
): Promise<void> {
  const { id } = actor.team;
  await transaction.manager.insert(Team, { id, name, plan: 'free', created_at });
  await audit(transaction, actor, 'team.created', id, { name, plan: 'free' });
}
