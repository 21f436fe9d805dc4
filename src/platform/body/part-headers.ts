import { invalidMultipart, quoted, unsupportedMedia } from './body-errors.js';
import { charsetNamed, decodeByteString, type Charset } from './charset.js';
import { parseHeaderValue } from './header-value.js';
import { percentDecode } from './urlencoded.js';

/** A name whose charset may only be declared later in the body. */
export interface RawName {
  bytes: string;
  charset?: Charset;
}

export interface PartHeaders {
  name: RawName;
  /** Undefined for a text field. */
  filename: RawName | undefined;
  type: string;
  charsetLabel: string | undefined;
}

/** A part of such a type is a file even if it has no file name. */
const BINARY_TYPE = /^(?:application\/(?:octet-stream|pdf|zip)$|image\/|audio\/|video\/)/;
const UNENCODED = /^(?:7bit|8bit|binary)$/i;
/** The only characters that browsers escape in a name: the quote, CR and LF. */
const BROWSER_ESCAPE = /%(?:22|0D|0A)/g;

export function parsePartHeaders(block: string): PartHeaders {
  const headers = new Map<string, string>();
  for (const line of block ? block.split(/\r\n(?![ \t])/) : []) {
    const colon = line.indexOf(':');
    if (colon < 1) throw invalidMultipart('a part has a malformed header');
    headers.set(line.slice(0, colon).toLowerCase(), line.slice(colon + 1).replaceAll('\r\n', ''));
  }
  const { parameters } = parseHeaderValue(headers.get('content-disposition') ?? '');
  const name = rawName(parameters, 'name');
  if (!name) throw invalidMultipart('a part has no Content-Disposition header with a name');
  const transferEncoding = headers.get('content-transfer-encoding')?.trim();
  if (transferEncoding && !UNENCODED.test(transferEncoding)) {
    throw unsupportedMedia(
      `The Content-Transfer-Encoding ${quoted(transferEncoding)} is not supported.`,
      'Send each part as plain bytes, without that header.',
    );
  }
  const type = parseHeaderValue(headers.get('content-type') ?? '');
  return {
    name,
    filename: rawName(parameters, 'filename') ?? (BINARY_TYPE.test(type.value) ? { bytes: '' } : undefined),
    type: type.value,
    charsetLabel: type.parameters.get('charset'),
  };
}

function rawName(parameters: ReadonlyMap<string, string>, key: string): RawName | undefined {
  // RFC 8187: filename*=charset'language'escaped-bytes
  const extended = /^([^']*)'[^']*'(.*)$/s.exec(parameters.get(`${key}*`) ?? '');
  if (extended) return { bytes: percentDecode(extended[2] ?? ''), charset: charsetNamed(extended[1]) };
  const plain = parameters.get(key);
  return plain === undefined ? undefined : { bytes: plain.replace(BROWSER_ESCAPE, percentDecode) };
}

export function decodeName(name: RawName, formCharset: Charset | undefined): string {
  // Headers are never UTF-16, whatever the values are.
  return decodeByteString(name.bytes, name.charset ?? (formCharset?.wide ? undefined : formCharset));
}
