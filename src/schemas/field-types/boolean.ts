import { TICK } from './families/tick.js';
import type { FieldTypeSpec } from './spec.js';

export const booleanField: FieldTypeSpec<boolean> = {
  ...TICK,
  check: () => [],
  jsonRules: () => ({}),
  isAlwaysAnswered: true,
};
