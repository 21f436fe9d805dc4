import { patternSample } from './pattern-sample.js';
import type { Field, FieldValue, Schema } from './schema.js';
import { hasSpelling } from './spellings.js';
import { visibleFields } from './visibility.js';

const LONGEST_TEXT = 2000;
const PLAIN = { name: 'Sample visitor', email: 'visitor@example.com', message: 'This is a sample.' };
const SPELLED = { email: PLAIN.email, url: 'https://example.com', tel: '+1 202 555 0100' };

/** The fields that a visitor who gave the sample's answers would see, file fields included. */
export function sampleFields(schema: Schema): Field[] {
  return visibleFields(schema.fields, sampleValue);
}

/** Made-up answers that pass the schema, but for intricate patterns and very long minimums. It has no files. */
export function samplePayload(schema: Schema | null): Record<string, FieldValue> {
  if (!schema) return { ...PLAIN };
  const fields = sampleFields(schema).filter(({ type }) => type !== 'file');
  return Object.fromEntries(fields.map((field) => [field.name, sampleValue(field)]));
}

export function sampleValue(field: Field): FieldValue {
  const { min, max } = field.validation;
  const choices = field.options?.map(({ value }) => value) ?? [];
  const within = <T extends number | string>(wish: T): T =>
    (min !== undefined && wish < min ? min : max !== undefined && wish > max ? max : wish) as T;
  switch (field.type) {
    case 'boolean':
    case 'consent':
      return true;
    case 'number':
    case 'rating':
    case 'scale':
      return within(4);
    case 'integer':
      return within(4) > 4 ? Math.ceil(within(4)) : Math.floor(within(4));
    case 'date':
      return within('2030-01-15');
    case 'time':
      return within('09:30');
    case 'select':
    case 'radio':
      return choices[0] ?? 'Other';
    case 'checkbox':
      return Array.from({ length: within(1) }, (_, index) => choices[index] ?? `Other ${index + 1}`);
    case 'ranking':
      return choices;
    case 'file':
      return [];
    case 'email':
    case 'url':
    case 'tel':
      return spelledSample(field.type, field.validation.pattern);
    default:
      return textSample(field);
  }
}

function spelledSample(type: keyof typeof SPELLED, pattern: string | undefined): string {
  if (pattern === undefined) return SPELLED[type];
  const part = patternSample(pattern);
  const guesses = {
    email: [part, `visitor${part}`, `visitor@${part}`, `visitor@example${part}`],
    url: [part, `${part}example.com`, `https://${part}`],
    tel: [part, part.padEnd(11, '5')],
  };
  return guesses[type].find((guess) => hasSpelling(type, guess)) ?? SPELLED[type];
}

function textSample({ type, name, validation: { min, max, pattern } }: Field): string {
  const shortest = Math.min(Number(min ?? 1), LONGEST_TEXT);
  if (pattern !== undefined) {
    const missing = Math.max(0, shortest - patternSample(pattern).length);
    const text = patternSample(pattern, missing);
    return pattern.endsWith('$') ? text.padStart(shortest, 'a') : text.padEnd(shortest, 'a');
  }
  const text = type === 'textarea' ? PLAIN.message : /name/i.test(name) ? PLAIN.name : 'Sample text';
  return text
    .padEnd(shortest, ` ${text}`)
    .slice(0, Number(max ?? LONGEST_TEXT))
    .replace(/ $/, '.');
}
