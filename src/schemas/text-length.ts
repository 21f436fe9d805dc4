import type { Rules } from './field.js';
import type { MessageKey } from './messages.js';

/** A character that may form one with its neighbour. Latin, Greek, Cyrillic, kana, Han and whole Hangul syllables never do. */
export const MAY_JOIN =
  '[^\\x00-\\u02ff\\u0370-\\u0482\\u2010-\\u2027\\u3041-\\u3096\\u30a0-\\u30ff\\u4e00-\\u9fff\\uac00-\\ud7a3]';

const JOINS = new RegExp(MAY_JOIN, 'u');
const EMOJI = /\p{Extended_Pictographic}|\p{Regional_Indicator}|\u20e3/u;
// A segmenter's time grows with the square of its text. This also ends a "character" of endless accents.
const WINDOW = 128;

let segmenter: Intl.Segmenter | undefined;

function* graphemes(text: string): Generator<string> {
  segmenter ??= new Intl.Segmenter();
  for (let start = 0; start < text.length;) {
    const end = start + WINDOW + (text.codePointAt(start + WINDOW - 1)! > 0xffff ? 1 : 0);
    const found = Array.from(segmenter.segment(text.slice(start, end)), ({ segment }) => segment);
    // The last one may go on in the next window.
    if (end < text.length && found.length > 1) found.pop();
    for (const grapheme of found) start += grapheme.length;
    yield* found;
  }
}

function reaches(text: string, length: number, sizeOf: (grapheme: string) => number): boolean {
  let count = 0;
  for (const grapheme of graphemes(text)) if ((count += sizeOf(grapheme)) >= length) return true;
  return false;
}

// The name राम has three letters to its bearer, though its vowel sign joins the first.
const lettersIn = (grapheme: string): number => (EMOJI.test(grapheme) ? 1 : [...grapheme].length);

/** The bound that a text breaks, with characters counted as a person sees them. */
export function brokenLength(text: string, rules: Rules): MessageKey[] {
  const [min, max] = [Number(rules.min ?? 0), Number(rules.max ?? Infinity)];
  if (text.length < min) return ['min_length'];
  if (min <= 1 && text.length <= max) return [];
  if (!JOINS.test(text)) return text.length > max ? ['max_length'] : [];
  // An older browser leaves it to the server.
  if (!('Segmenter' in Intl)) return [];
  if (!reaches(text, min, lettersIn)) return ['min_length'];
  return text.length > max && reaches(text, max + 1, () => 1) ? ['max_length'] : [];
}
