import type { FieldSettings } from '../../field.js';

export const ANYTHING = '[\\s\\S]*';

/** HTML anchors a pattern and the server does not. Lengths go here too, where they count code points. */
export function htmlPattern({ validation: { min, max, pattern } }: FieldSettings): string | undefined {
  const length = min === undefined && max === undefined ? '' : `(?=[\\s\\S]{${min ?? 0},${max ?? ''}}$)`;
  const content = pattern !== undefined && meansTheSameInHtml(pattern) ? `(?:${pattern})${ANYTHING}` : '';
  return length || content ? `\\s*|${length}${ANYTHING}${content}` : undefined;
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
