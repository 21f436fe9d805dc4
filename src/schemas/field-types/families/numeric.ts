import type { Scalar } from '../../field.js';
import { readNumber } from '../../spellings.js';
import type { FieldTypeSpec } from '../spec.js';
import { outsideBounds, plainText, readSingle, withinBounds } from './common.js';

const SAMPLE = 4;

function parseNumber(given: Scalar): number | undefined {
  return typeof given === 'number' ? given : readNumber(String(given).trim());
}

function parseWholeNumber(given: Scalar): number | undefined {
  const number = parseNumber(given);
  return Number.isInteger(number) ? number : undefined;
}

export const ANY_NUMBER: Omit<FieldTypeSpec<number>, 'control'> = {
  keys: [],
  bounds: {
    measure: 'number',
    read: (reader, key) => reader.checked(key, (value) => typeof value === 'number', 'Must be a number.'),
  },
  read: readSingle(parseNumber, 'number'),
  check: (value, field) => outsideBounds(value, field, 'min', 'max'),
  jsonType: 'number',
  jsonRules: ({ validation: { min, max } }) => ({ minimum: min, maximum: max }),
  sample: (field) => withinBounds(SAMPLE, field),
  // A browser steps by 1 unless told otherwise, which is a constraint too.
  native: ({ validation: { min, max } }) => ({ min, max, step: 'any' }),
  text: plainText,
  writtenText: () => [],
};

export const WHOLE_NUMBER: Omit<FieldTypeSpec<number>, 'control'> = {
  ...ANY_NUMBER,
  read: readSingle(parseWholeNumber, 'integer'),
  jsonType: 'integer',
  sample(field) {
    const nearest = withinBounds(SAMPLE, field);
    return nearest > SAMPLE ? Math.ceil(nearest) : Math.floor(nearest);
  },
  // A browser counts its steps from `min`.
  native: ({ validation: { min, max } }) => ({
    min: min === undefined ? min : Math.ceil(Number(min)),
    max,
    step: '1',
  }),
};

/** One of a row of whole numbers, whose ends lie from `lowest` to `highest`. */
export function points(
  [lowest, highest]: [number, number],
  defaults: { min: number; max: number },
): Omit<FieldTypeSpec<number>, 'control'> {
  return {
    ...WHOLE_NUMBER,
    keys: ['start_label', 'end_label'],
    bounds: { measure: 'number', read: (reader, key) => reader.wholeNumber(key, lowest, highest), defaults },
  };
}
