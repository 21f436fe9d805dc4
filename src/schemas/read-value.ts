import type { MessageKey } from './messages.js';
import type { Field, FieldValue, Scalar } from './schema.js';
import { hasSpelling, isRealDate, readBoolean, readNumber } from './spellings.js';

/** A value in its field's type, or why it has none. A blank has neither. */
export interface Reading {
  value?: FieldValue;
  problem?: MessageKey;
}

const isScalar = (value: unknown): value is Scalar => typeof value !== 'object';
const isGiven = (value: unknown): boolean =>
  value !== undefined && value !== null && (typeof value !== 'string' || value.trim() !== '');

/** Turns what was posted, in any encoding, into the field's type. It does not apply the field's rules. */
export function readValue(field: Field, posted: unknown): Reading {
  const given = (Array.isArray(posted) ? (posted as unknown[]) : [posted]).filter(isGiven);
  if (field.type === 'boolean' || field.type === 'consent') return readTicks(given);
  if (given.length === 0) return {};
  if (field.type === 'file') return { problem: 'file' };
  if (!given.every(isScalar)) return { problem: field.options ? 'option' : typeProblem(field) };
  if (field.type === 'checkbox' || field.type === 'ranking') return readChoices(field, given);
  return given.every((item) => item === given[0]) ? readOne(field, given[0]!) : { problem: 'single' };
}

function typeProblem({ type }: Field): MessageKey {
  if (type === 'rating' || type === 'scale') return 'integer';
  return type === 'number' || type === 'integer' || type === 'date' || type === 'time' ? type : 'text';
}

// A hidden 0 before a ticked 1 is how frameworks make an unticked box send something.
function readTicks(given: unknown[]): Reading {
  const ticks = given.map((item) => (isScalar(item) ? readBoolean(String(item).trim()) : undefined));
  return ticks.includes(undefined) ? { problem: 'boolean' } : { value: ticks.includes(true) };
}

function readChoice({ options = [], allow_other }: Field, given: Scalar): string | undefined {
  const text = String(given).trim();
  const composed = text.normalize();
  return options.find(({ value }) => value === composed)?.value ?? (allow_other ? text : undefined);
}

function readChoices(field: Field, given: Scalar[]): Reading {
  const problem = field.type === 'ranking' ? 'ranking' : 'option';
  const choices = new Set<string>();
  for (const item of new Set(given)) {
    const choice = readChoice(field, item);
    if (choice === undefined) return { problem };
    choices.add(choice);
  }
  const isWholeRanking = given.length === choices.size && choices.size === field.options?.length;
  return field.type === 'checkbox' || isWholeRanking ? { value: [...choices] } : { problem };
}

function readOne(field: Field, given: Scalar): Reading {
  const { type } = field;
  const text = String(given).trim();
  const orElse = (value: FieldValue | undefined, problem: MessageKey): Reading =>
    value === undefined ? { problem } : { value };
  switch (type) {
    case 'email':
    case 'url':
    case 'tel':
    case 'time':
      return hasSpelling(type, text) ? { value: text } : { problem: type };
    case 'date':
      return isRealDate(text) ? { value: text } : { problem: type };
    case 'number':
      return orElse(typeof given === 'number' ? given : readNumber(text), type);
    case 'integer':
    case 'rating':
    case 'scale': {
      const number = typeof given === 'number' ? given : readNumber(text);
      return orElse(Number.isInteger(number) ? number : undefined, 'integer');
    }
    case 'select':
    case 'radio':
      return orElse(readChoice(field, given), 'option');
    default:
      return { value: String(given) };
  }
}
