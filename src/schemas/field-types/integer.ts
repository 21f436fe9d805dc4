import { WHOLE_NUMBER } from './families/numeric.js';
import type { FieldTypeSpec } from './spec.js';

export const integerField: FieldTypeSpec<number> = {
  ...WHOLE_NUMBER,
  control: { widget: 'line', inputType: 'number' },
};
