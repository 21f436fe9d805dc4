import { TICK } from './families/tick.js';
import type { FieldTypeSpec } from './spec.js';

export const consentField: FieldTypeSpec<boolean> = {
  ...TICK,
  check: (isTicked, { required }) => (required && !isTicked ? ['required'] : []),
  jsonRules: ({ required }) => (required ? { const: true } : {}),
};
