import { foldCase } from '../submissions/search-text.js';

// These scripts put no space between a word and an address, so their letters end one.
const UNSPACED = String.raw`[\p{scx=Han}\p{scx=Hiragana}\p{scx=Katakana}\p{scx=Hangul}\p{scx=Thai}]`;
const LETTER = String.raw`(?:(?!${UNSPACED})[\p{L}\p{M}\p{N}])`;
const LONGER_NAME = String.raw`(?:${LETTER}|[_+-])|(?:${LETTER}|[_+-])[.']`;
const LONGER_DOMAIN = String.raw`(?:\.|-+)?${LETTER}`;

/** Tells whether a text holds this whole address, in any case, and not merely a longer address that contains it. */
export function addressMatcher(address: string): (text: string) => boolean {
  const literal = foldCase(address).replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');
  const pattern = new RegExp(`(?<!${LONGER_NAME})${literal}(?!${LONGER_DOMAIN})`, 'u');
  return (text) => pattern.test(foldCase(text));
}
