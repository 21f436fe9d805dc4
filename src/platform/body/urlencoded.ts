import { orderedObject } from '../json/ordered-json.js';
import { charsetNamed, decodeByteString, scrub, type Charset } from './charset.js';
import { FieldCollector, type Fields } from './field-collector.js';

const CHARSET_PAIR = /(?:^|&)(?:_|%5[fF])charset(?:_|%5[fF])=([^&]+)/;

export function parseUrlencoded(body: Buffer, declared: Charset | undefined): Fields {
  const bytes = withoutFinalBreaks(body.toString('latin1'));
  const label = declared ? undefined : CHARSET_PAIR.exec(bytes)?.[1];
  const charset = label ? charsetNamed(decodeComponent(label, undefined)) : declared;
  const collector = new FieldCollector();
  readPairs(bytes, charset, collector);
  return collector.fields;
}

/** A body of one line that comes from a file or from `echo` ends in a line break, which is no part of its last value. */
export function withoutFinalBreaks(text: string): string {
  return text.endsWith('\n') ? (/^([^\r\n]*)[\r\n]+$/.exec(text)?.[1] ?? text) : text;
}

/** For query strings, whose length the HTTP server limits. Never throws. */
export function parseQuery(query: string): Record<string, string | string[]> {
  const collector = new FieldCollector(Infinity);
  // Express passes null when the URL has no query.
  if (query) readPairs(Buffer.from(scrub(query)).toString('latin1'), undefined, collector);
  return orderedObject(collector.fields) as Record<string, string | string[]>;
}

function readPairs(bytes: string, charset: Charset | undefined, collector: FieldCollector): void {
  for (let start = 0, end: number; start < bytes.length; start = end + 1) {
    end = bytes.indexOf('&', start);
    if (end < 0) end = bytes.length;
    if (end === start) continue;
    const pair = bytes.slice(start, end);
    const equals = pair.indexOf('=');
    collector.addFormField(
      decodeComponent(equals < 0 ? pair : pair.slice(0, equals), charset),
      equals < 0 ? '' : decodeComponent(pair.slice(equals + 1), charset),
    );
  }
}

function decodeComponent(component: string, charset: Charset | undefined): string {
  const spaced = component.includes('+') ? component.replaceAll('+', ' ') : component;
  const bytes = percentDecode(spaced);
  // Senders that escape UTF-16 bytes leave plain words as ASCII.
  return decodeByteString(bytes, charset?.wide && bytes === spaced ? undefined : charset);
}

/** Turns each %XX into the character for that byte. Any other percent sign stays. */
export function percentDecode(text: string): string {
  let bytes = '';
  let copied = 0;
  for (let at = text.indexOf('%'); at >= 0; at = text.indexOf('%', at + 1)) {
    const high = hexDigit(text.charCodeAt(at + 1));
    const low = hexDigit(text.charCodeAt(at + 2));
    if (high < 0 || low < 0) continue;
    bytes += text.slice(copied, at) + String.fromCharCode(high * 16 + low);
    copied = at + 3;
  }
  return bytes + text.slice(copied);
}

function hexDigit(code: number): number {
  if (code >= 0x30 && code <= 0x39) return code - 0x30;
  const lowerCase = code | 0x20;
  return lowerCase >= 0x61 && lowerCase <= 0x66 ? lowerCase - 0x57 : -1;
}
