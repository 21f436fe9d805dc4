import { randomInt } from 'node:crypto';
import { monotonicFactory } from 'ulid';

// randomInt draws from a pooled buffer, which the library's own generator does not.
const nextUlid = monotonicFactory(() => randomInt(32) / 32);

export function newId(prefix: string): string {
  return `${prefix}_${nextUlid()}`;
}

export function randomText(length: number, alphabet: string): string {
  return Array.from({ length }, () => alphabet[randomInt(alphabet.length)]).join('');
}
