import { comparable } from './characters.js';
import type { Condition, FieldValue } from './field.js';
import type { Field } from './schema.js';

/** An answer as conditions see it. */
export function comparedForm(value: FieldValue | undefined): FieldValue | undefined {
  if (Array.isArray(value)) return value.map((item) => comparable(item).trim());
  return typeof value === 'string' ? comparable(value).trim() : value;
}

/** `answer` is in its compared form. */
export function holds({ op, value }: Condition, answer: FieldValue | undefined): boolean {
  // For a condition an unticked box is empty, or `filled` could never be false.
  if (op === 'filled' || op === 'empty')
    return (answer !== undefined && answer !== false) === (op === 'filled');
  // The spaces around a part are meant, as in "Dr ".
  if (op === 'contains' && typeof answer === 'string') return answer.includes(comparable(String(value)));
  const wanted = comparedForm(value);
  const matches = Array.isArray(answer) ? answer.includes(String(wanted)) : answer === wanted;
  return matches === (op !== 'not_equals');
}

/** The fields that a visitor sees. A field that is not shown has no value for the conditions on it. */
export function visibleFields(fields: Field[], valueOf: (field: Field) => FieldValue | undefined): Field[] {
  if (!fields.some(({ visible_if }) => visible_if)) return fields;
  const byName = new Map(fields.map((field) => [field.name, field]));
  const known = new Map<Field, boolean>();
  const answers = new Map<Field, FieldValue | undefined>();
  const answerOf = (field: Field): FieldValue | undefined => {
    if (!answers.has(field)) answers.set(field, comparedForm(valueOf(field)));
    return answers.get(field);
  };
  const isVisible = (field: Field): boolean => {
    if (!field.visible_if) return true;
    if (!known.has(field)) {
      const other = byName.get(field.visible_if.field)!;
      known.set(field, holds(field.visible_if, isVisible(other) ? answerOf(other) : undefined));
    }
    return known.get(field)!;
  };
  return fields.filter(isVisible);
}
