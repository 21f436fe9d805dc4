import { FREE_TEXT } from './families/free-text.js';
import type { FieldTypeSpec } from './spec.js';

export const hiddenField: FieldTypeSpec<string> = {
  ...FREE_TEXT,
  control: { widget: 'hidden' },
  native: () => ({}),
  // The owner's page or link fills it in.
  writtenText: () => [],
};
