import { isRealDate } from '../spellings.js';
import { moment } from './families/moment.js';
import type { FieldTypeSpec } from './spec.js';

export const dateField: FieldTypeSpec<string> = {
  ...moment({
    unpadded: /(?<=-)\d(?!\d)/g,
    isValue: isRealDate,
    misspelt: 'date',
    isBound: isRealDate,
    boundFault: 'Must be a date such as 2026-05-19.',
    example: '2030-01-15',
    jsonSpelling: { format: 'date' },
  }),
  control: { widget: 'line', inputType: 'date' },
  holdsDate: true,
};
