import { readYesOrNo } from '../yes-and-no.js';
import { readTicks, TICK } from './families/tick.js';
import type { FieldTypeSpec } from './spec.js';

export const booleanField: FieldTypeSpec<boolean> = {
  ...TICK,
  // It may stand for a menu or radio buttons, where "maybe" is no yes.
  read: readTicks(readYesOrNo),
  check: () => [],
  jsonRules: () => ({}),
  isAlwaysAnswered: true,
};
