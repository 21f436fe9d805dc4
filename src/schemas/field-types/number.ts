import { ANY_NUMBER } from './families/numeric.js';
import type { FieldTypeSpec } from './spec.js';

export const numberField: FieldTypeSpec<number> = {
  ...ANY_NUMBER,
  // No `inputMode`: where decimals have a comma, a phone's decimal keypad has no point.
  control: { widget: 'line', inputType: 'text' },
};
