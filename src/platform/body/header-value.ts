import { invalidBody } from './body-errors.js';
import { MAX_HEADER_PARAMETERS } from './limits.js';

export interface HeaderValue {
  /** In lower case, without parameters. */
  value: string;
  parameters: ReadonlyMap<string, string>;
}

const NO_PARAMETERS: ReadonlyMap<string, string> = new Map();

/** Reads `value; name=token; name="text"`, as in Content-Type and Content-Disposition. */
export function parseHeaderValue(header: string): HeaderValue {
  let end = header.indexOf(';');
  if (end < 0) return { value: header.trim().toLowerCase(), parameters: NO_PARAMETERS };
  const value = header.slice(0, end).trim().toLowerCase();
  const parameters = new Map<string, string>();
  const nameAndQuote = /([^=;]*)(?:=[ \t]*("?))?/y;
  // Browsers do not escape backslashes, so a text may end in one: what follows a quote tells if it closes.
  const closingQuote = /"[ \t]*(?=;|$)/g;
  for (let count = 1; end < header.length; count++) {
    if (count > MAX_HEADER_PARAMETERS) {
      throw invalidBody(
        `A Content-Type or Content-Disposition header has more than ${MAX_HEADER_PARAMETERS} parameters.`,
        'Send only the parameters that the body needs.',
      );
    }
    nameAndQuote.lastIndex = end + 1;
    const [, name = '', quote] = nameAndQuote.exec(header) ?? [];
    const start = nameAndQuote.lastIndex;
    let text: string;
    if (quote) {
      closingQuote.lastIndex = start;
      const closing = closingQuote.exec(header);
      end = closing ? closingQuote.lastIndex : header.length;
      text = header.slice(start, closing?.index).replaceAll('\\"', '"');
    } else {
      end = header.indexOf(';', start);
      if (end < 0) end = header.length;
      text = header.slice(start, end).replace(/^[ \t]+|(?<![ \t])[ \t]+$/g, '');
    }
    const key = name.trim().toLowerCase();
    if (!parameters.has(key)) parameters.set(key, text);
  }
  return { value, parameters };
}
