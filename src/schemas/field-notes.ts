import { answerText } from './answers.js';
import { specOf } from './field-types/registry.js';
import type { Measure } from './field-types/spec.js';
import type { Field } from './schema.js';

const UNITS: Record<Measure, string> = {
  characters: ' characters',
  number: '',
  moment: '',
  choices: ' choices',
  files: ' files',
};

/** Without a script every field is shown, so a conditional one says when it applies. */
export function conditionNote({ visible_if }: Field, fields: readonly Field[]): string | undefined {
  if (!visible_if) return undefined;
  const { field, op, value = null } = visible_if;
  const other = fields.find(({ name }) => name === field)!;
  const isTick = specOf(other).control.widget === 'tick';
  const answer = isTick ? (value ? 'ticked' : 'left empty') : `“${answerText({ ...other, value })}”`;
  const tests = {
    equals: `is ${answer}`,
    not_equals: `is not ${answer}`,
    contains: `includes ${answer}`,
    filled: 'is answered',
    empty: 'is left empty',
  };
  return `Only if “${other.label}” ${tests[op]}.`;
}

export function rangeNote(field: Field): string | undefined {
  const { min, max } = field.validation;
  const unit = UNITS[specOf(field).bounds?.measure ?? 'number'];
  if (min === undefined) return max === undefined ? undefined : `Up to ${max}${unit}.`;
  return max === undefined ? `At least ${min}${unit}.` : `From ${min} to ${max}${unit}.`;
}
