import { UNSEEN } from '../../characters.js';
import type { FieldSettings } from '../../field.js';
import { MAY_JOIN } from '../../text-length.js';

export const ANYTHING = '[\\s\\S]*';
export const BLANK = `[${UNSEEN}]*`;
const PADDED = `[${UNSEEN}]${ANYTHING}|${ANYTHING}[${UNSEEN}]`;

/**
 * HTML anchors a pattern and the server does not. Lengths go here too. A text that the server would trim, count
 * otherwise or, by matching `respelt`, rewrite before it applies the rules, is left to the server.
 */
export function htmlPattern(
  { validation: { min, max, pattern } }: FieldSettings,
  respelt?: string,
): string | undefined {
  const rules = [
    min === undefined ? '' : `(?=[\\s\\S]{${min}})`,
    max === undefined ? '' : `(?=[\\s\\S]{0,${max}}$|${ANYTHING}${MAY_JOIN})`,
    pattern !== undefined && meansTheSameInHtml(pattern) ? `${ANYTHING}(?:${pattern})` : '',
  ].join('');
  return rules ? [rules + ANYTHING, PADDED, respelt].filter(Boolean).join('|') : undefined;
}

/** HTML compiles with the `v` flag, which refuses some classes and reads `&&`, `--` and `[[` as set operations. */
function meansTheSameInHtml(pattern: string): boolean {
  try {
    for (const flag of ['u', 'v']) new RegExp(pattern, flag);
    return !/&&|--|\[[^\]]*\[/.test(pattern);
  } catch {
    return false;
  }
}
