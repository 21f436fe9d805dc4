import { cleanAddress } from '../characters.js';
import { ANYTHING, BLANK } from './families/html-pattern.js';
import { ADDRESS_HINTS, spelledText } from './families/spelled-text.js';
import type { FieldTypeSpec } from './spec.js';

const LONGEST = 8000;
const SCHEME = '[Hh][Tt][Tt][Pp][Ss]?';
// What comes of pasting an address into an input that already holds "https://".
const SECOND_SCHEME = `[^/?#]*://|${SCHEME}(?::/|//)`;
const BARE_HOST =
  /^(?:[\p{L}\p{N}][\p{L}\p{N}\p{M}-]*\.)+(?:\p{L}[\p{L}\p{M}]+|xn--[a-z\d-]+)(?::\d+)?(?:[/?#]|$)/u;

function withScheme(text: string): string {
  const address = cleanAddress(text);
  return address.length <= LONGEST && BARE_HOST.test(address) ? `https://${address}` : address;
}

export const urlField: FieldTypeSpec<string> = {
  ...spelledText({
    spelling: {
      pattern: new RegExp(`^${SCHEME}://(?!${SECOND_SCHEME})[^\\s/?#]+(?:[/?#]\\S*)?$`, 'u'),
      longest: LONGEST,
    },
    respell: withScheme,
    respelt: `(?!${SCHEME}:\\/\\/\\P{DI}*$)${ANYTHING}`,
    shortest: 'http://a'.length,
    needs: [':', '/'],
    misspelt: 'url',
    example: 'https://example.com',
    samplesAround: (part) => [part, `${part}example.com`, `https://${part}`],
    shape: `${BLANK}|(?!\\s*(?:${SCHEME}:\\/\\/){2})${ANYTHING}[.:]${ANYTHING}`,
  }),
  control: { widget: 'line', inputType: 'text', hints: () => ({ inputMode: 'url', ...ADDRESS_HINTS }) },
};
