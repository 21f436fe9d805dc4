import type { Fields } from '../platform/body/read-body.js';
import type { JsonValue } from '../platform/json/ordered-json.js';
import { isBlank } from '../schemas/answers.js';
import type { Control, ControlNames } from '../schemas/control-names.js';

/** What FormData and templates make of a variable that has no value. */
const UNSET = /^(?:undefined|null)$/;
/** How form libraries and server languages send a honeypot that nobody touched. */
const UNTICKED = /^(?:false|False|None)$/;

/** A body, parted into what is stored and what steers its handling. */
export interface Post {
  data: Fields;
  control: Control;
  filledHoneypot: string | undefined;
  /** The field that `control.replyTo` came from, with all its values. */
  replyToField?: { name: string; value: JsonValue };
}

export function separateControlFields(
  fields: Fields,
  honeypots: readonly string[],
  names: ControlNames,
): Post {
  const post: Post = { data: new Map(), control: {}, filledHoneypot: undefined };
  for (const [name, value] of fields) {
    const meaning = names.get(name) ?? (honeypots.includes(name) ? 'honeypot' : undefined);
    if (meaning === 'replyTo' && post.control.replyTo === undefined) post.replyToField = { name, value };
    if (meaning === undefined) post.data.set(name, value);
    else if (meaning === 'honeypot') post.filledHoneypot ??= isTripped(value) ? name : undefined;
    else if (meaning !== 'ignored') post.control[meaning] ??= controlText(value);
  }
  return post;
}

export function isTripped(value: JsonValue): boolean {
  if (Array.isArray(value)) return value.some(isTripped);
  if (typeof value === 'string' && (UNSET.test(value) || UNTICKED.test(value))) return false;
  return !isBlank(value) && value !== false;
}

function controlText(value: JsonValue): string | undefined {
  const text = firstText(value);
  return text !== undefined && UNSET.test(text) ? undefined : text;
}

export function firstText(value: JsonValue): string | undefined {
  if (Array.isArray(value)) return value.map(firstText).find(Boolean);
  return typeof value === 'string' || typeof value === 'number'
    ? String(value).trim() || undefined
    : undefined;
}
