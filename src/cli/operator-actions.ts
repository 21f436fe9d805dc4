import { DATA_MODEL } from '../entities.js';
import { readEnvironment, Settings } from '../platform/config/settings.js';
import { readInput } from '../platform/input/input-shape.js';
import { Log } from '../platform/logging/log.js';
import { openRuntime, type Runtime } from '../platform/runtime.js';
import { Founding, foundTeam } from '../teams/found-team.js';
import { labelled, type Outcome } from './output.js';
import { readPassword } from './read-password.js';

export { resendMail } from './mail-resend.js';
export { addMember } from './member-actions.js';
export { createToken } from './token-actions.js';
export { updateTeam } from './update-team.js';
export { resetPassword } from './user-actions.js';

export function openOperatorRuntime(): Promise<Runtime> {
  return openRuntime(new Settings(readEnvironment()), DATA_MODEL, new Log('warn'));
}

export async function createTeam(
  { database, settings }: Runtime,
  options: { name: string; owner: string; plan?: string; passwordStdin?: boolean },
): Promise<Outcome> {
  const { name, owner, plan = settings.defaultPlan, passwordStdin } = options;
  const founding = readInput(Founding, {
    name,
    owner,
    plan,
    password: passwordStdin ? await readPassword() : undefined,
  });
  const json = await database.transaction((transaction) => foundTeam(transaction, founding));
  const facts = labelled({
    Team: json.team.id,
    Plan: json.team.plan,
    Owner: json.user.email,
    Token: json.token,
  });
  return { json, text: `Made the team ${json.team.name}. Its token is shown only this once.\n\n${facts}` };
}
