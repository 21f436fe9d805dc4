import type { MessageKey } from '../../messages.js';
import { patternSample } from '../../pattern-sample.js';
import { hasSpelling, type Spelling } from '../../spellings.js';
import type { FieldTypeSpec } from '../spec.js';
import { readSingle } from './common.js';
import { FREE_TEXT } from './free-text.js';
import { ANYTHING, htmlPattern } from './html-pattern.js';

interface SpelledText {
  spelling: Spelling;
  misspelt: MessageKey;
  example: string;
  /** Values that hold `part`, which matches the owner's pattern. The first that is well spelled is the sample. */
  samplesAround: (part: string) => string[];
  shape?: string;
}

// Browsers' own email and url types refuse or rewrite addresses that the server takes as typed.
export const ADDRESS_INPUT = { type: 'text', autocapitalize: 'none', spellcheck: false };

/** Text with a spelling of its own, kept without the spaces around it. */
export function spelledText(kind: SpelledText): Omit<FieldTypeSpec<string>, 'control'> {
  const { spelling, example, shape } = kind;
  const parse = (given: unknown): string | undefined => {
    const text = String(given).trim();
    return hasSpelling(spelling, text) ? text : undefined;
  };
  return {
    ...FREE_TEXT,
    read: readSingle(parse, kind.misspelt, 'text'),
    // No `format`: validators take `email` and `uri` to mean ASCII only.
    jsonRules: ({ validation: { min, max, pattern } }) => ({
      minLength: min,
      maxLength: max,
      pattern,
      allOf: [{ pattern: spelling.pattern.source, maxLength: spelling.longest }],
    }),
    sample({ validation: { pattern } }) {
      const guesses = pattern === undefined ? [] : kind.samplesAround(patternSample(pattern));
      return guesses.find((guess) => hasSpelling(spelling, guess)) ?? example;
    },
    native(field) {
      const pattern = htmlPattern(field);
      // The rules apply after trimming, so text with spaces around it is left to the server.
      return { shape, pattern: pattern && `${pattern}|\\s${ANYTHING}|${ANYTHING}\\s` };
    },
  };
}
