import { points, wholeNumberHints } from './families/numeric.js';
import type { FieldTypeSpec } from './spec.js';

export const ratingField: FieldTypeSpec<number> = {
  ...points([1, 20], { min: 1, max: 5 }),
  control: { widget: 'stars', hints: wholeNumberHints },
};
