import { SINGLE_CHOICE } from './families/choice.js';
import type { FieldTypeSpec } from './spec.js';

export const radioField: FieldTypeSpec<string> = {
  ...SINGLE_CHOICE,
  control: { widget: 'radios' },
};
