import { fittedSample, FREE_TEXT } from './families/free-text.js';
import type { FieldTypeSpec } from './spec.js';

export const textareaField: FieldTypeSpec<string> = {
  ...FREE_TEXT,
  sample: (field) => fittedSample('This is a sample.', field),
  control: { widget: 'lines' },
  // `maxlength` counts an emoji twice, and `minlength` would refuse an optional answer of spaces.
  native: ({ required, validation: { min } }) => ({
    minLength: required ? (min as number | undefined) : undefined,
  }),
};
