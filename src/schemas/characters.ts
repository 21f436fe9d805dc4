/** Spaces, and the characters that are drawn as nothing, as the inside of a class in a pattern. */
export const UNSEEN = '\\s\\p{DI}';

const SEEN = new RegExp(`[^${UNSEEN}]`, 'u');
const INVISIBLE = /\p{DI}/gu;
// Joiners, selectors and tags are part of the spelling in Persian, in Indic scripts and in emoji.
const SHAPER = '[\\p{Join_Control}\\p{VS}\\u{e0020}-\\u{e007f}]';
const SHAPED = `[^${UNSEEN}\\p{ASCII}\\p{Nd}\\p{sc=Latin}\\p{sc=Greek}\\p{sc=Cyrillic}]`;
const SHAPING_OR_STRAY = new RegExp(`(${SHAPED}${SHAPER}{1,8}|\\ufe0f\\u20e3)|\\p{DI}`, 'gu');
const PADDING = new RegExp(`(?!${SHAPER})[${UNSEEN}]`, 'u');
// No type takes more, so a longer text is not worth the work.
const LONGEST_FIGURES = 1000;
const DIGIT = /\p{Nd}/u;

export function looksBlank(text: string): boolean {
  return !SEEN.test(text);
}

/** Without the spaces and invisible marks around it. What stands inside is left alone. */
export function withoutPadding(text: string): string {
  let [start, end] = [0, text.length];
  while (start < end && PADDING.test(text[start]!)) start++;
  while (start < end && PADDING.test(text[end - 1]!)) end--;
  return text.slice(start, end);
}

/** An address without what copying adds to it, such as direction marks and zero-width spaces. */
export function cleanAddress(text: string): string {
  return text.replace(SHAPING_OR_STRAY, '$1').trim();
}

const digitValues = new Map<string, string>();

/** Unicode lists each script's digits from 0 to 9, and some such rows follow each other. */
function asciiDigit(digit: string): string {
  if (!digitValues.has(digit)) {
    let before = 0;
    while (DIGIT.test(String.fromCodePoint(digit.codePointAt(0)! - before - 1))) before++;
    digitValues.set(digit, String(before % 10));
  }
  return digitValues.get(digit)!;
}

function narrowed(text: string): string {
  if (!/\P{ASCII}/u.test(text)) return text;
  return text
    .replace(INVISIBLE, '')
    .replace(/[\uff01-\uff5e]/g, (wide) => String.fromCharCode(wide.charCodeAt(0) - 0xfee0))
    .replace(/(?![0-9])\p{Nd}/gu, asciiDigit);
}

/** Digits and their signs from any keyboard, in ASCII and with nothing unseen. A Japanese one types `ー` for a dash. */
export function asciiFigures(text: string): string {
  if (text.length > LONGEST_FIGURES) return text.trim();
  return narrowed(text)
    .replace(/[\u2212\u30fc\uff70]/g, '-')
    .replaceAll('\u066b', '.')
    .trim();
}

/** The same for texts that differ only in how they were typed. It is for comparing, and never stored. */
export function comparable(text: string): string {
  return narrowed(text).normalize().replace(/\s+/g, ' ');
}
