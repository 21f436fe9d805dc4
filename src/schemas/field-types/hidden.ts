import { ONE_LINE } from './families/free-text.js';
import type { FieldTypeSpec } from './spec.js';

export const hiddenField: FieldTypeSpec<string> = {
  ...ONE_LINE,
  control: { widget: 'hidden' },
  native: () => ({}),
  // The owner's page or link fills it in.
  writtenText: () => [],
};
