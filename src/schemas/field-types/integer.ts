import { WHOLE_NUMBER, wholeNumberHints } from './families/numeric.js';
import type { FieldTypeSpec } from './spec.js';

export const integerField: FieldTypeSpec<number> = {
  ...WHOLE_NUMBER,
  control: { widget: 'line', inputType: 'text', hints: wholeNumberHints },
};
