import { ANYTHING } from './families/html-pattern.js';
import { ADDRESS_INPUT, spelledText } from './families/spelled-text.js';
import type { FieldTypeSpec } from './spec.js';

const LABEL = '[\\p{L}\\p{N}](?:[\\p{L}\\p{N}\\p{M}-]*[\\p{L}\\p{N}\\p{M}])?';
const ATOM = '[^\\s\\p{Cc}@"(),:;<>[\\]\\\\.]+';

export const emailField: FieldTypeSpec<string> = {
  ...spelledText({
    spelling: { pattern: new RegExp(`^${ATOM}(?:\\.${ATOM})*@${LABEL}(?:\\.${LABEL})+$`, 'u'), longest: 254 },
    misspelt: 'email',
    example: 'visitor@example.com',
    samplesAround: (part) => [part, `visitor${part}`, `visitor@${part}`, `visitor@example${part}`],
    shape: `\\s*|${ANYTHING}@${ANYTHING}\\.${ANYTHING}`,
  }),
  control: {
    widget: 'line',
    inputType: 'email',
    hosted: { ...ADDRESS_INPUT, inputMode: 'email', autocomplete: 'email' },
  },
  holdsMailAddress: true,
};
