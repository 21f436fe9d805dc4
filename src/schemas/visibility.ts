import type { Condition, FieldValue } from './field.js';
import type { Field } from './schema.js';

function holds({ op, value: wanted }: Condition, value: FieldValue | undefined): boolean {
  // For a condition an unticked box is empty, or `filled` could never be false.
  if (op === 'filled' || op === 'empty')
    return (value !== undefined && value !== false) === (op === 'filled');
  const isPart = op === 'contains' && typeof value === 'string';
  const matches = isPart || Array.isArray(value) ? value.includes(String(wanted)) : value === wanted;
  return matches === (op !== 'not_equals');
}

/** The fields that a visitor sees. A field that is not shown has no value for the conditions on it. */
export function visibleFields(fields: Field[], valueOf: (field: Field) => FieldValue | undefined): Field[] {
  if (!fields.some(({ visible_if }) => visible_if)) return fields;
  const byName = new Map(fields.map((field) => [field.name, field]));
  const known = new Map<Field, boolean>();
  const isVisible = (field: Field): boolean => {
    if (!field.visible_if) return true;
    if (!known.has(field)) {
      const other = byName.get(field.visible_if.field)!;
      known.set(field, holds(field.visible_if, isVisible(other) ? valueOf(other) : undefined));
    }
    return known.get(field)!;
  };
  return fields.filter(isVisible);
}
