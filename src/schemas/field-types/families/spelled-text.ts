import type { MessageKey } from '../../messages.js';
import { patternReach } from '../../pattern-reach.js';
import { patternSample } from '../../pattern-sample.js';
import { hasSpelling, type Spelling } from '../../spellings.js';
import type { FieldTypeSpec, InputHints } from '../spec.js';
import { readSingle } from './common.js';
import { FREE_TEXT, lengthObstacle } from './free-text.js';
import { htmlPattern } from './html-pattern.js';

interface SpelledText {
  spelling: Spelling;
  /** Turns what people type and paste into that spelling. */
  respell: (text: string) => string;
  /** An HTML pattern for the texts that `respell` may change by more than trimming. */
  respelt: string;
  shortest: number;
  /** Every value has one character out of each of these. */
  needs: string[];
  misspelt: MessageKey;
  example: string;
  /** Values that hold `part`, which matches the owner's pattern. The first that is well spelled is the sample. */
  samplesAround: (part: string) => string[];
  shape?: string;
}

// Browsers' own email and url types refuse or rewrite addresses that the server takes, so both are text inputs.
export const ADDRESS_HINTS: InputHints = { autoCapitalize: 'none', spellCheck: 'false' };

/** Text with a spelling of its own, kept without the spaces and invisible marks that came with it. */
export function spelledText(kind: SpelledText): Omit<FieldTypeSpec<string>, 'control'> {
  const { spelling, example, shape } = kind;
  const parse = (given: unknown): string | undefined => {
    const text = kind.respell(String(given));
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
    obstacle(field) {
      const { pattern } = field.validation;
      const reach = pattern === undefined ? undefined : patternReach(pattern);
      const lacking = reach && kind.needs.find((choices) => ![...choices].some((one) => reach.mayHold(one)));
      if (lacking) return `its pattern allows no ${lacking.length > 1 ? 'digit' : `"${lacking}"`}`;
      return lengthObstacle(field, kind.shortest, spelling.longest);
    },
    native: (field) => ({ shape, misspelt: kind.misspelt, pattern: htmlPattern(field, kind.respelt) }),
  };
}
