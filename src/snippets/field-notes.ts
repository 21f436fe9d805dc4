import { type Field, isOneOf, TEXT_TYPES } from '../schemas/schema.js';

const VERBS = {
  equals: 'is',
  not_equals: 'is not',
  contains: 'contains',
  filled: 'is filled in',
  empty: 'is empty',
};

export function conditionNote({ visible_if }: Field, fields: readonly Field[]): string | undefined {
  if (!visible_if) return undefined;
  const { field, op, value } = visible_if;
  const other = fields.find(({ name }) => name === field);
  const answer = other?.options?.find((option) => option.value === value)?.label ?? value;
  const spoken = typeof answer === 'boolean' ? (answer ? 'ticked' : 'unticked') : answer;
  return `Only if ${other?.label ?? field} ${VERBS[op]}${spoken === undefined ? '' : ` ${spoken}`}.`;
}

export function rangeNote({ type, validation: { min, max } }: Field): string | undefined {
  const unit = isOneOf(TEXT_TYPES, type)
    ? ' characters'
    : type === 'file'
      ? ' files'
      : type === 'checkbox'
        ? ' choices'
        : '';
  if (min === undefined) return max === undefined ? undefined : `Up to ${max}${unit}.`;
  return max === undefined ? `At least ${min}${unit}.` : `From ${min} to ${max}${unit}.`;
}
