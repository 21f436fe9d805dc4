import { isUtf8 } from 'node:buffer';
import { charsetNamed, decodeText, hasUtf8Mark, utf16ByMark, UTF_8, type Charset } from './charset.js';
import type { Fields } from './field-collector.js';
import { asUrlencoded } from './joined-pairs.js';
import { parseJsonFields } from './json-body.js';
import { parsePlainText } from './plain-text.js';
import { parseUrlencoded } from './urlencoded.js';

export type TextFormat = 'json' | 'urlencoded' | 'plain';

const CHARSET_KEY = /"_charset_"\s*:\s*"([^"]+)"/;
const CHARSET_LINE = /^_charset_=(.+)/m;
/** A form whose first name starts with a bracket, such as `[a]=1`. */
const BRACKETED_NAME = /^[^"':=]*=/;

export function textFormatOf(mediaType: string): TextFormat | undefined {
  if (mediaType === 'application/x-www-form-urlencoded' || mediaType === '') return 'urlencoded';
  if (mediaType === 'application/json' || mediaType === 'text/json' || mediaType.endsWith('+json'))
    return 'json';
  return mediaType === 'text/plain' ? 'plain' : undefined;
}

/** Reads a whole body. Whatever its label says, one that starts like JSON is read as JSON. */
export function parseTextBody(body: Buffer, format: TextFormat, charsetLabel: string | undefined): Fields {
  const [bytes, charset] = toNarrowBytes(body, charsetLabel);
  const first = firstVisibleByte(bytes);
  if (first === undefined) return new Map();
  const bracketed = first === 0x7b || first === 0x5b;
  if (format === 'json' || (bracketed && !BRACKETED_NAME.test(bytes.toString('latin1')))) {
    // A script that copies a form into JSON sends UTF-8, whatever the copied _charset_ says.
    const actual = charset ?? (isUtf8(bytes) ? UTF_8 : charsetInBody(bytes, CHARSET_KEY));
    return parseJsonFields(decodeText(bytes, actual));
  }
  if (format === 'urlencoded') return parseUrlencoded(bytes, charset);
  const pairs = asUrlencoded(bytes);
  if (pairs) return parseUrlencoded(pairs, charset);
  return parsePlainText(decodeText(bytes, charset ?? charsetInBody(bytes, CHARSET_LINE)));
}

/** The body without a byte order mark, in a charset whose punctuation is ASCII. */
function toNarrowBytes(body: Buffer, label: string | undefined): [Buffer, Charset | undefined] {
  if (hasUtf8Mark(body)) return [body.subarray(3), UTF_8];
  const declared = charsetNamed(label);
  const marked = utf16ByMark(body);
  // The mark of UTF-32 starts like that of UTF-16.
  const charset = declared?.wide && body[2] === 0 && body[3] === 0 ? declared : (marked ?? declared);
  // With no zero byte, only the percent escapes can be wide.
  if (!charset?.wide || !(marked || body.includes(0))) return [body, charset];
  return [Buffer.from(decodeText(body, charset)), UTF_8];
}

function firstVisibleByte(bytes: Buffer): number | undefined {
  let at = 0;
  while (bytes[at] === 0x20 || bytes[at] === 0x0a || bytes[at] === 0x0d || bytes[at] === 0x09) at++;
  return bytes[at];
}

function charsetInBody(bytes: Buffer, pattern: RegExp): Charset | undefined {
  const charset = charsetNamed(pattern.exec(bytes.toString('latin1'))?.[1]);
  // The label was readable as ASCII, so the body around it is not wide.
  return charset?.wide ? undefined : charset;
}
