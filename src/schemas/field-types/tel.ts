import { spelledText } from './families/spelled-text.js';
import type { FieldTypeSpec } from './spec.js';

export const telField: FieldTypeSpec<string> = {
  ...spelledText({
    spelling: {
      pattern: /^(?=(?:\D*\d){3})\(?\+?[\d\s()./\u2010-\u2015-]+(?:(?:[xX#]|[eE]xt\.?) ?\d+)?$/u,
      longest: 40,
    },
    misspelt: 'tel',
    example: '+1 202 555 0100',
    samplesAround: (part) => [part, part.padEnd(11, '5')],
  }),
  control: { widget: 'line', inputType: 'tel', hosted: { autocomplete: 'tel' } },
};
