import { ANY_NUMBER } from './families/numeric.js';
import type { FieldTypeSpec } from './spec.js';

export const numberField: FieldTypeSpec<number> = {
  ...ANY_NUMBER,
  control: { widget: 'line', inputType: 'number' },
};
