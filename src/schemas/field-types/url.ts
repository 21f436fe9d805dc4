import { ANYTHING } from './families/html-pattern.js';
import { ADDRESS_INPUT, spelledText } from './families/spelled-text.js';
import type { FieldTypeSpec } from './spec.js';

export const urlField: FieldTypeSpec<string> = {
  ...spelledText({
    spelling: { pattern: /^[Hh][Tt][Tt][Pp][Ss]?:\/\/[^\s/?#]+(?:[/?#]\S*)?$/u, longest: 8000 },
    misspelt: 'url',
    example: 'https://example.com',
    samplesAround: (part) => [part, `${part}example.com`, `https://${part}`],
    shape: `\\s*|\\s*[Hh][Tt][Tt][Pp][Ss]?://${ANYTHING}`,
  }),
  control: { widget: 'line', inputType: 'url', hosted: { ...ADDRESS_INPUT, inputMode: 'url' } },
};
