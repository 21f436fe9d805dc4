import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto';
import { Text } from '../platform/input/fields.js';

export const MIN_PASSWORD_LENGTH = 8;

export function NewPassword(options: { required: boolean }): PropertyDecorator {
  return Text({
    ...options,
    min: MIN_PASSWORD_LENGTH,
    max: 256,
    verbatim: true,
    example: 'correct horse battery',
  });
}

/** One that is checked, not chosen. */
export function GivenPassword(options: { required: boolean }): PropertyDecorator {
  return Text({ ...options, max: 256, verbatim: true, example: 'correct horse battery' });
}

// 16 MB and five passes. Each hash names its own cost, so this can be raised later.
const COST = { N: 2 ** 14, r: 8, p: 5 };

function derive(password: string, salt: Buffer, cost: typeof COST): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    // Keyboards compose accented letters in different ways.
    scrypt(password.normalize('NFKC'), salt, 32, { ...cost, maxmem: 256 * cost.N * cost.r }, (error, key) =>
      error ? reject(error) : resolve(key),
    );
  });
}

export async function hashPassword(password: string): Promise<string> {
  const salt = randomBytes(16);
  const key = await derive(password, salt, COST);
  return ['scrypt', COST.N, COST.r, COST.p, salt.toString('base64'), key.toString('base64')].join('$');
}

/** Takes as long without a stored hash as with one, so that its time reveals no account. */
export async function passwordMatches(password: string, stored: string | null | undefined): Promise<boolean> {
  if (!stored) return hashPassword(password).then(() => false);
  const [, N, r, p, salt = '', key = ''] = stored.split('$');
  const derived = await derive(password, Buffer.from(salt, 'base64'), {
    N: Number(N),
    r: Number(r),
    p: Number(p),
  });
  return timingSafeEqual(derived, Buffer.from(key, 'base64'));
}
