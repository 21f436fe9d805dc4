import type { Fields } from '../platform/body/read-body.js';
import type { JsonValue } from '../platform/json/ordered-json.js';
import { isBlank } from '../submissions/answers.js';

export interface Control {
  next?: string;
  subject?: string;
  replyTo?: string;
  fromName?: string;
  loadedAt?: string;
  version?: string;
  idempotencyKey?: string;
  altcha?: string;
  turnstile?: string;
  recaptcha?: string;
  hcaptcha?: string;
}

/** What a control field's name means. */
export type ControlNames = ReadonlyMap<string, keyof Control | 'honeypot' | 'ignored'>;

export const CONTROL_NAMES: ControlNames = new Map([
  ['_next', 'next'],
  ['_redirect', 'next'],
  ['_subject', 'subject'],
  ['_replyto', 'replyTo'],
  ['_ts', 'loadedAt'],
  ['_version', 'version'],
  ['_idempotency_key', 'idempotencyKey'],
  ['altcha', 'altcha'],
  ['cf-turnstile-response', 'turnstile'],
  ['g-recaptcha-response', 'recaptcha'],
  ['h-captcha-response', 'hcaptcha'],
  ['_gotcha', 'honeypot'],
  ['botcheck', 'honeypot'],
  ['_charset_', 'ignored'],
  // A visitor never picks a recipient.
  ['_cc', 'ignored'],
] as const);

/** A body, parted into what is stored and what steers its handling. */
export interface Post {
  data: Fields;
  control: Control;
  filledHoneypot: string | undefined;
}

export function separateControlFields(
  fields: Fields,
  honeypots: readonly string[],
  names: ControlNames,
): Post {
  const post: Post = { data: new Map(), control: {}, filledHoneypot: undefined };
  for (const [name, value] of fields) {
    const meaning = names.get(name) ?? (honeypots.includes(name) ? 'honeypot' : undefined);
    if (meaning === undefined) post.data.set(name, value);
    else if (meaning === 'honeypot') post.filledHoneypot ??= isTripped(value) ? name : undefined;
    else if (meaning !== 'ignored') post.control[meaning] ??= firstText(value);
  }
  return post;
}

// Form libraries send an unticked honeypot box as `false`.
export function isTripped(value: JsonValue): boolean {
  if (Array.isArray(value)) return value.some(isTripped);
  return !isBlank(value) && value !== false && value !== 'false';
}

export function firstText(value: JsonValue): string | undefined {
  if (Array.isArray(value)) return value.map(firstText).find(Boolean);
  return typeof value === 'string' || typeof value === 'number'
    ? String(value).trim() || undefined
    : undefined;
}
