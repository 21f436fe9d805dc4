import { cleanAddress } from '../characters.js';
import { ANYTHING, BLANK } from './families/html-pattern.js';
import { ADDRESS_HINTS, spelledText } from './families/spelled-text.js';
import type { FieldTypeSpec } from './spec.js';

const LABEL = '[\\p{L}\\p{N}](?:[\\p{L}\\p{N}\\p{M}-]*[\\p{L}\\p{N}\\p{M}])?';
const ATOM = '[^\\s\\p{Cc}@"(),:;<>[\\]\\\\.]+';

export const emailField: FieldTypeSpec<string> = {
  ...spelledText({
    spelling: { pattern: new RegExp(`^${ATOM}(?:\\.${ATOM})*@${LABEL}(?:\\.${LABEL})+$`, 'u'), longest: 254 },
    respell: cleanAddress,
    respelt: `${ANYTHING}\\p{DI}${ANYTHING}`,
    shortest: 'a@b.c'.length,
    needs: ['@', '.'],
    misspelt: 'email',
    example: 'visitor@example.com',
    samplesAround: (part) => [part, `visitor${part}`, `visitor@${part}`, `visitor@example${part}`],
    shape: `${BLANK}|${ANYTHING}@.+\\.${ANYTHING}`,
  }),
  control: {
    widget: 'line',
    inputType: 'text',
    hints: () => ({ inputMode: 'email', autoComplete: 'email', ...ADDRESS_HINTS }),
  },
  holdsMailAddress: true,
};
