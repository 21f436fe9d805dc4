import type { MessageKey } from './messages.js';

/** Nothing in this folder imports from Node or Nest: the hosted page runs it in the browser. */

export const TEXT_TYPES = ['text', 'textarea', 'email', 'url', 'tel', 'hidden'] as const;
export const NUMBER_TYPES = ['number', 'integer', 'rating', 'scale'] as const;
export const CHOICE_TYPES = ['select', 'radio', 'checkbox', 'ranking'] as const;
export const FIELD_TYPES = [
  ...TEXT_TYPES,
  ...NUMBER_TYPES,
  'date',
  'time',
  'boolean',
  'consent',
  ...CHOICE_TYPES,
  'file',
] as const;
export type FieldType = (typeof FIELD_TYPES)[number];

export const OPERATORS = ['equals', 'not_equals', 'contains', 'filled', 'empty'] as const;

export type Scalar = string | number | boolean;
export type FieldValue = Scalar | string[];

export interface Option {
  value: string;
  label: string;
}

export interface Condition {
  field: string;
  op: (typeof OPERATORS)[number];
  value?: Scalar;
}

export interface Rules {
  /** Characters, a range or a count, by the field's type. Strings for dates and times. */
  min?: number | string;
  max?: number | string;
  pattern?: string;
  error_message?: string;
}

/** A field with its aliases resolved and its defaults filled in. */
export interface Field {
  type: FieldType;
  name: string;
  label: string;
  required: boolean;
  step: number;
  validation: Rules;
  options?: Option[];
  allow_other?: boolean;
  randomize?: boolean;
  placeholder?: string;
  help?: string;
  visible_if?: Condition;
  start_label?: string;
  end_label?: string;
  accept?: string[];
  multiple?: boolean;
}

export interface Schema {
  /** Without the honeypots. */
  fields: Field[];
  honeypots: string[];
  messages: Partial<Record<MessageKey, string>>;
}

export function isOneOf<T extends string>(choices: readonly T[], value: unknown): value is T {
  return choices.includes(value as T);
}

/** With the `u` flag where the pattern allows it, so that `\p{L}` works and an emoji is one character. */
export function compilePattern(pattern: string): RegExp {
  try {
    return new RegExp(pattern, 'u');
  } catch {
    return new RegExp(pattern);
  }
}
