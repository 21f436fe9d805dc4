import { points, wholeNumberHints } from './families/numeric.js';
import type { FieldTypeSpec } from './spec.js';

export const scaleField: FieldTypeSpec<number> = {
  ...points([-100, 100], { min: 0, max: 10 }),
  control: { widget: 'scale', hints: wholeNumberHints },
};
