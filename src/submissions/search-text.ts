import type { JsonValue } from '../platform/json/ordered-json.js';

// Never part of a query, so that a match cannot span two values.
export const VALUE_SEPARATOR = '\x1f';

/** One spelling for text that differs only in case or in how its accents are composed. */
export function foldCase(text: string): string {
  if (!/[^\0-\x7f]/.test(text)) return text.toUpperCase();
  // Upper case last: it joins ß with ss, and the two lower-case sigmas. The dot is what Turkish İ leaves behind.
  return text.normalize('NFD').toLowerCase().toUpperCase().replaceAll('I\u0307', 'I').normalize('NFC');
}

/** A query, as `search_text` would hold it. */
export function searchedText(q: string): string {
  return foldCase(q.replaceAll(VALUE_SEPARATOR, ' '));
}

export function searchTextOf(payload: JsonValue): string {
  const texts: string[] = [];
  const collect = (value: JsonValue): void => {
    if (value === null) return;
    if (typeof value === 'object') Object.values(value).forEach(collect);
    else texts.push(String(value));
  };
  collect(payload);
  return foldCase(texts.join(VALUE_SEPARATOR));
}
