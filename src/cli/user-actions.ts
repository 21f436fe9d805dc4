import { OperatorError } from '../platform/errors/operator-error.js';
import { readInput } from '../platform/input/input-shape.js';
import type { Runtime } from '../platform/runtime.js';
import { auditAccount } from '../sign-in/account-audit.js';
import { issueResetLink, replacePassword, RESET_MINUTES } from '../sign-in/password-resets.js';
import { Address, ChosenPassword } from '../sign-in/sign-in.input.js';
import { hashPassword } from '../users/passwords.js';
import { User } from '../users/user.entity.js';
import type { Outcome } from './output.js';
import { readPassword } from './read-password.js';

export async function resetPassword(
  { database, settings }: Runtime,
  options: { passwordStdin?: boolean },
  address: string,
): Promise<Outcome> {
  const { email } = readInput(Address, { email: address });
  const account = await database.manager.findOneBy(User, { email });
  if (!account) throw new OperatorError(`No account has the address ${email}.`);
  const user = { id: account.id, email };

  if (options.passwordStdin) {
    const hash = await hashPassword(readInput(ChosenPassword, { password: await readPassword() }).password);
    await database.transaction((transaction) => replacePassword(transaction, user, hash, null));
    return { json: { user }, text: `Set the password of ${email} and ended its sessions.` };
  }
  const link = await database.transaction(async (transaction) => {
    await auditAccount(transaction, user, 'user.reset_link_issued', null);
    return issueResetLink(transaction, user.id, settings.publicUrl);
  });
  return {
    json: { user, link },
    text: `This link sets the password of ${email}. It works once, for ${RESET_MINUTES} minutes.\n\n  ${link}`,
  };
}
