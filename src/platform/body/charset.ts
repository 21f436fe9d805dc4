import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { quoted, unsupportedMedia } from './body-errors.js';

export interface Charset {
  /** UTF-16 and UTF-32, where ASCII characters are not single bytes. */
  wide: boolean;
  decode(bytes: Buffer): string;
}

/** The field that a browser fills with the name of the charset it used. */
export const CHARSET_FIELD = '_charset_';

export const UTF_8: Charset = { wide: false, decode: (bytes) => bytes.toString() };
const UTF_16LE = fromIconv('utf-16le');
const UTF_16BE = fromIconv('utf-16be');

/** iconv-lite knows these, but they are not character sets. */
const BYTE_CODECS = /base64|hex|binary/;
const MULTIBYTE_CHARACTER = /([\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3})/;
const ENCODED_SURROGATE = /\xed[\xa0-\xbf][\x80-\xbf]/g;

/** PostgreSQL stores neither NUL nor half a surrogate pair. */
export function scrub(text: string): string {
  return (text.includes('\0') ? text.replaceAll('\0', '\ufffd') : text).toWellFormed();
}

/** Undefined for an empty label; refuses an unknown one. */
export function charsetNamed(label: string | undefined): Charset | undefined {
  const name = label?.trim().toLowerCase();
  if (!name) return undefined;
  if (name === 'utf-8' || name === 'utf8') return UTF_8;
  // Under this label iconv-lite works out the byte order.
  if (name === 'utf-16') return fromIconv(name);
  const standard = webDecoder(name);
  // Browsers' names come first: to them, latin1 means windows-1252. Node 20 decodes that one wrongly.
  const encoding = standard?.encoding ?? name;
  if (/^[a-z\d][\w.:-]{1,40}$/.test(encoding) && !BYTE_CODECS.test(encoding.replace(/[^a-z\d]/g, ''))) {
    if (iconv.encodingExists(encoding)) return fromIconv(encoding);
  }
  if (standard) return { wide: false, decode: (bytes) => standard.decode(bytes) };
  throw unsupportedMedia(`The charset ${quoted(name)} is not known.`, 'Send the text as UTF-8.');
}

function webDecoder(label: string): InstanceType<typeof TextDecoder> | undefined {
  try {
    return new TextDecoder(label);
  } catch {
    return undefined;
  }
}

function fromIconv(encoding: string): Charset {
  return {
    wide: /^(utf-?(16|32)|ucs-?[24])/.test(encoding),
    decode: (bytes) => iconv.decode(bytes, encoding),
  };
}

export function utf16ByMark(bytes: Buffer): Charset | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return UTF_16LE;
  return bytes[0] === 0xfe && bytes[1] === 0xff ? UTF_16BE : undefined;
}

export function hasUtf8Mark(bytes: Buffer): boolean {
  return bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
}

/** Scrubbed text. With no charset, it is UTF-8 if it can be and windows-1252 otherwise. */
export function decodeText(bytes: Buffer, charset: Charset | undefined): string {
  if (charset && charset !== UTF_8) return scrub(charset.decode(bytes));
  const text = bytes.toString();
  if (!text.includes('\ufffd') || isUtf8(bytes)) return scrub(text);
  // Some encoders write a lone surrogate as if it were a character. The rest is still UTF-8.
  const repaired = Buffer.from(bytes.toString('latin1').replace(ENCODED_SURROGATE, '\xef\xbf\xbd'), 'latin1');
  return scrub(charset || isUtf8(repaired) ? repaired.toString() : decodeMostlyLegacy(bytes));
}

/** windows-1252, unless the bytes are mostly UTF-8: then one stray byte must not garble the other letters. */
function decodeMostlyLegacy(bytes: Buffer): string {
  const legacy = (part: Buffer): string => iconv.decode(part, 'windows-1252');
  // Odd items are UTF-8 characters, even items what lies between them.
  const parts = bytes.toString('latin1').split(MULTIBYTE_CHARACTER);
  const strays = parts.reduce(
    (sum, part, index) => sum + (index % 2 ? 0 : part.replace(/[^\x80-\xff]/g, '').length),
    0,
  );
  if (strays >= parts.length >> 1) return legacy(bytes);
  const decodePart = (part: string, index: number): string =>
    index % 2 ? Buffer.from(part, 'latin1').toString() : part && legacy(Buffer.from(part, 'latin1'));
  return parts.map(decodePart).join('');
}

/** Like decodeText, for bytes held one to a character in a string. */
export function decodeByteString(bytes: string, charset: Charset | undefined): string {
  if ((!charset || charset === UTF_8) && !/[^ -~]/.test(bytes)) return bytes;
  return decodeText(Buffer.from(bytes, 'latin1'), charset);
}
