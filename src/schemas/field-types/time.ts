import { hasSpelling } from '../spellings.js';
import { moment } from './families/moment.js';
import type { FieldTypeSpec } from './spec.js';

const SPELLING = { pattern: /^(?:[01]\d|2[0-3]):[0-5]\d(?::[0-5]\d(?:\.\d{1,3})?)?$/u, longest: 12 };

export const timeField: FieldTypeSpec<string> = {
  ...moment({
    unpadded: /^\d(?=:)/,
    isValue: (text) => hasSpelling(SPELLING, text),
    misspelt: 'time',
    isBound: (text) => /^([01]\d|2[0-3]):[0-5]\d$/.test(text),
    boundFault: 'Must be a time such as 15:30.',
    example: '09:30',
    jsonSpelling: { pattern: SPELLING.pattern.source },
  }),
  control: { widget: 'line', inputType: 'time' },
};
