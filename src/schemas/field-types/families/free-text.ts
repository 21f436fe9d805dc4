import { withoutPadding } from '../../characters.js';
import type { FieldSettings } from '../../field.js';
import { patternReach } from '../../pattern-reach.js';
import { patternSample } from '../../pattern-sample.js';
import { asTyped } from '../../spellings.js';
import { brokenLength } from '../../text-length.js';
import type { FieldTypeSpec } from '../spec.js';
import { FILLED, plainText, readSingle } from './common.js';

const LONGEST_SAMPLE = 2000;

/** Any text, kept as it came. */
export const FREE_TEXT: Omit<FieldTypeSpec<string>, 'control' | 'native'> = {
  keys: ['pattern'],
  bounds: { measure: 'characters', read: (reader, key) => reader.wholeNumber(key, 0, 1_048_576) },
  read: readSingle((given) => String(given), 'text'),
  check(value, field, matches) {
    const { pattern } = field.validation;
    const text = asTyped(value);
    const broken = brokenLength(text, field.validation);
    return pattern === undefined || matches(pattern, text) ? broken : [...broken, 'pattern'];
  },
  obstacle: (field) => lengthObstacle(field, 1, Infinity),
  jsonType: 'string',
  jsonRules({ required, validation: { min, max, pattern } }) {
    const rules = { minLength: min, maxLength: max, pattern };
    if (required) return { ...rules, allOf: [FILLED] };
    return min === undefined && max === undefined && pattern === undefined ? {} : { if: FILLED, then: rules };
  },
  sample: (field) => fittedSample(/name/i.test(field.name) ? 'Sample visitor' : 'Sample text', field),
  text: plainText,
  writtenText: (value) => [value],
};

/** A keyboard's suggestion ends in a space, and a paste brings marks along. Neither may break a rule. */
export const ONE_LINE: typeof FREE_TEXT = { ...FREE_TEXT, tidy: withoutPadding };

/** Whether the bounds, the pattern and the type's own `shortest` and `longest` leave no length. */
export function lengthObstacle(
  { validation }: FieldSettings,
  shortest: number,
  longest: number,
): string | undefined {
  const reach = validation.pattern === undefined ? undefined : patternReach(validation.pattern);
  const least = Math.max(shortest, Number(validation.min ?? 0), reach?.least ?? 0);
  const most = Math.min(longest, Number(validation.max ?? Infinity), reach?.most ?? Infinity);
  return least > most
    ? `its type and rules ask for at least ${least} and at most ${most} characters`
    : undefined;
}

/** The text, repeated or cut to the field's length. With a pattern, a guess at what matches it. */
export function fittedSample(text: string, { validation: { min, max, pattern } }: FieldSettings): string {
  const shortest = Math.min(Number(min ?? 1), LONGEST_SAMPLE);
  if (pattern !== undefined) {
    const missing = Math.max(0, shortest - patternSample(pattern).length);
    const guess = patternSample(pattern, missing);
    return pattern.endsWith('$') ? guess.padStart(shortest, 'a') : guess.padEnd(shortest, 'a');
  }
  return text
    .padEnd(shortest, ` ${text}`)
    .slice(0, Number(max ?? LONGEST_SAMPLE))
    .replace(/ $/, '.');
}
