import { hash, timingSafeEqual } from 'node:crypto';
import { randomText } from '../ids.js';

const ALPHANUMERIC = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789';

/** 238 random bits: too many to guess, so a fast hash is enough to store it. */
export function newSecret(prefix: string): string {
  return prefix + randomText(40, ALPHANUMERIC);
}

export function sha256(text: string): string {
  return hash('sha256', text, 'hex');
}

export function sameSecret(left: string, right: string): boolean {
  return timingSafeEqual(hash('sha256', left, 'buffer'), hash('sha256', right, 'buffer'));
}
