import type { Field } from '../schemas/schema.js';

export interface NativeConstraints {
  required?: boolean;
  pattern?: string;
  minLength?: number;
  min?: number | string;
  max?: number | string;
  step?: string;
}

const ANYTHING = '[\\s\\S]*';

/** What a browser may check by itself. It never refuses a value that the server takes. */
export function nativeConstraints(field: Field): NativeConstraints {
  const { type, validation } = field;
  // A browser steps by 1 unless told otherwise, which is a constraint too.
  const step = type === 'number' || type === 'integer' ? 'any' : undefined;
  if (field.visible_if) return { step };
  const { min, max } = validation;
  const required = field.required && !field.allow_other && type !== 'boolean' && type !== 'checkbox';
  switch (type) {
    case 'text':
      return { required, pattern: textPattern(field) };
    case 'textarea':
      // `maxlength` counts an emoji twice, and `minlength` would refuse an optional answer of spaces.
      return { required, minLength: required ? (min as number | undefined) : undefined };
    case 'email':
      return { required, pattern: `\\s*|${ANYTHING}@${ANYTHING}\\.${ANYTHING}` };
    case 'url':
      return { required, pattern: `\\s*|\\s*[Hh][Tt][Tt][Pp][Ss]?://${ANYTHING}` };
    case 'integer':
      // Steps count from `min`, or without it from the value that the page came with.
      return min === undefined
        ? { required, max, step }
        : { required, min: Math.ceil(Number(min)), max, step: '1' };
    case 'number':
    case 'date':
    case 'time':
      return { required, min, max, step };
    default:
      return { required };
  }
}

/** HTML anchors a pattern and the server does not. Lengths go here too, where they count code points. */
function textPattern({ validation: { min, max, pattern } }: Field): string | undefined {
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
