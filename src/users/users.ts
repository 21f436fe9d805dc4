import type { Transaction } from '../platform/database/database.js';
import { invalidRequest } from '../platform/errors/api-error.js';
import { newId } from '../platform/ids.js';
import { hashPassword, passwordMatches } from './passwords.js';
import { User } from './user.entity.js';

/** Finds or makes the account. A password is set when the account has none, and never replaces another. */
export async function ensureUser(transaction: Transaction, email: string, password?: string): Promise<User> {
  const user = await transaction.one<User>(
    `INSERT INTO users (id, email, created_at) VALUES ($1, $2, $3)
     ON CONFLICT (email) DO UPDATE SET email = users.email RETURNING *`,
    [newId('usr'), email, new Date()],
  );
  if (password === undefined) return user;
  if (user.password_hash === null) {
    await transaction.manager.update(User, { id: user.id }, { password_hash: await hashPassword(password) });
  } else if (!(await passwordMatches(password, user.password_hash))) {
    throw invalidRequest({ password: ['This address already has an account with another password.'] });
  }
  return user;
}
