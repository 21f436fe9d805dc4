import { MAX_FIELDS } from './limits.js';
import { withoutFinalBreaks } from './urlencoded.js';

const STARTS_WITH_NAME = /^[^ \t\r\n=&]+=/;
const BEFORE_NAME = /&(?=[^ \t\r\n=&]+=)/;
const LINE_WITH_NAME = /\n[^\n=&]+=/;
/** What no encoder leaves in its output. */
const UNENCODED = /[^\w.*~!'()%+=:$,[\]-]|%(?![\da-f]{2})|=.*=/i;
/** As in `phone=+15550100` and `language=C++`, where hardly anyone means spaces. */
const MEANT_PLUS = /^[^%=]*=(?:\+\d[^%]*|[^%+]+\+\+)$/;
/** Alone, a pair shows no other sign of an encoder. */
const PLUS_AT_EDGE = /^[^%=]*=(?:\+[^%]*|[^%]*\+)$/;

/**
 * `fetch` and `sendBeacon` label any string text/plain, also `a=1&b=2`. Gives such a body as urlencoded, and
 * nothing for lines of `name=value`, which a browser always ends with CRLF.
 */
export function asUrlencoded(body: Buffer): Buffer | undefined {
  const text = body.toString('latin1');
  if (text.endsWith('\r\n') || !STARTS_WITH_NAME.test(text) || LINE_WITH_NAME.test(text)) return undefined;
  const pairs = withoutFinalBreaks(text).split(BEFORE_NAME, MAX_FIELDS + 1);
  const [first = ''] = pairs;
  if (pairs.length === 1 && (UNENCODED.test(first) || PLUS_AT_EDGE.test(first))) return undefined;
  // The ampersands after a link's question mark are its own.
  if (first.includes('://') && first.includes('?')) return undefined;
  // A pair that was joined by hand means each character as it stands.
  const encoded = pairs.map((pair) =>
    UNENCODED.test(pair) || MEANT_PLUS.test(pair) ? pair.replace(/[%+&]/g, encodeURIComponent) : pair,
  );
  return Buffer.from(encoded.join('&'), 'latin1');
}
