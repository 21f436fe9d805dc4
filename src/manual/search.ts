import type { Section } from './outline.js';
import type { Manual, Page } from './read-manual.js';

export const MAX_QUERY_LENGTH = 100;
export const MAX_RESULTS = 30;
const EXCERPT_LENGTH = 220;
const EXCERPT_LEAD = 60;
const MIN_PREFIX_LENGTH = 3;

export interface Hit {
  page: Page;
  section: Section;
  /** Plain text and matches in turns, starting with plain text. */
  excerpt: string[];
}

export interface Results {
  total: number;
  hits: Hit[];
}

/** The sections that hold every word of the query, in any case. Best first. */
export function search({ groups }: Manual, query: string): Results {
  const words = (query.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? []).map(sourceOf);
  if (words.length === 0) return { total: 0, hits: [] };
  const distinct = [...new Set(words)];
  const patterns = distinct.map(atWordStart);
  const phrase = atWordStart(words.join('[^\\p{L}\\p{N}]+'));
  const anyWord = atWordStart(distinct.sort((a, b) => b.length - a.length).join('|'));

  const found = groups
    .flatMap(({ entries }) => entries)
    .flatMap(({ page }) =>
      page.sections.map((section) => ({ page, section, score: scoreOf(page, section, patterns, phrase) })),
    )
    .filter(({ score }) => score > 0)
    .sort((a, b) => b.score - a.score);
  const hits = found.slice(0, MAX_RESULTS).map(({ page, section }) => {
    const place = section.text.search(phrase.test(section.text) ? phrase : anyWord);
    return { page, section, excerpt: excerptAround(section.text, place).split(anyWord) };
  });
  return { total: found.length, hits };
}

/** "retr" finds "retries", but "no" does not find "not". A word has only letters and digits, so it needs no escaping. */
function sourceOf(word: string): string {
  return word.length < MIN_PREFIX_LENGTH ? `${word}(?![\\p{L}\\p{N}])` : word;
}

function atWordStart(source: string): RegExp {
  return new RegExp(`(?<![\\p{L}\\p{N}])(${source})`, 'iu');
}

function scoreOf(page: Page, { title, text, level }: Section, words: RegExp[], phrase: RegExp): number {
  const inSection = (word: RegExp): boolean => word.test(title) || word.test(text);
  if (!words.some(inSection) || !words.every((word) => inSection(word) || word.test(page.title))) return 0;
  const titleWeight = level === 'row' ? 4 : 8;
  const weightOf = (pattern: RegExp): number =>
    (pattern.test(title) ? titleWeight : 0) +
    (pattern.test(page.title) ? 2 : 0) +
    (pattern.test(text) ? 1 : 0);
  return words.reduce((sum, word) => sum + weightOf(word), 2 * weightOf(phrase));
}

function excerptAround(text: string, place: number): string {
  const start = place > EXCERPT_LEAD ? text.lastIndexOf(' ', place - EXCERPT_LEAD) + 1 : 0;
  const end = text.indexOf(' ', Math.max(start + EXCERPT_LENGTH, place));
  const isCut = end !== -1 && end < text.trimEnd().length;
  return `${start > 0 ? '… ' : ''}${text.slice(start, isCut ? end : undefined).trim()}${isCut ? ' …' : ''}`;
}
