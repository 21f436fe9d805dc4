import { patternTokens, repeatOf } from './pattern-sample.js';
import { compilePattern } from './patterns.js';

interface Lengths {
  least: number;
  most: number;
}

/** What is sure of every text that a pattern matches. */
export interface Reach extends Lengths {
  mayHold(character: string): boolean;
}

const NOTHING: Lengths = { least: 0, most: 0 };
const UNKNOWN: Reach = { least: 0, most: Infinity, mayHold: () => true };
// Back-references, flags and escapes whose length takes a full parser to tell.
const INTRICATE = /\\[\dkc]|\\u[dD]|\(\?[a-z-]/;

/** It reads the pattern and never runs it, so none can stall the caller. */
export function patternReach(pattern: string): Reach {
  const isLegacy = !compilePattern(pattern).unicode && /\\[pPux]|[\ud800-\udfff]/.test(pattern);
  if (isLegacy || INTRICATE.test(pattern)) return UNKNOWN;
  const tokens = patternTokens(pattern);
  const atoms = new Set<string>();
  let [place, isAnchored] = [0, true];

  const readSequence = (): Lengths => {
    const parts: Lengths[] = [];
    while (place < tokens.length && tokens[place] !== '|' && tokens[place] !== ')') {
      const token = tokens[place++]!;
      const repeat = repeatOf(token);
      if (repeat) {
        const { least, most } = parts.pop() ?? NOTHING;
        parts.push({ least: least * repeat.least || 0, most: most * repeat.most || 0 });
      } else if (token.startsWith('(')) {
        const inside = readAlternatives(false);
        parts.push(/[=!]$/.test(token) ? NOTHING : inside);
      } else if (/^(?:[$^]|\\[bB])$/.test(token)) parts.push(NOTHING);
      else {
        atoms.add(token);
        parts.push({ least: 1, most: 1 });
      }
    }
    return parts.reduce(
      (sum, part) => ({ least: sum.least + part.least, most: sum.most + part.most }),
      NOTHING,
    );
  };

  const readAlternatives = (isWhole: boolean): Lengths => {
    const all: Lengths[] = [];
    do {
      const first = tokens[place];
      all.push(readSequence());
      if (isWhole && (first !== '^' || tokens[place - 1] !== '$')) isAnchored = false;
    } while (tokens[place++] === '|');
    return {
      least: Math.min(...all.map(({ least }) => least)),
      most: Math.max(...all.map(({ most }) => most)),
    };
  };

  const lengths = readAlternatives(true);
  if (!isAnchored) return { ...UNKNOWN, least: lengths.least };
  const tests = [...atoms].map(compilePattern);
  return { ...lengths, mayHold: (character) => tests.some((atom) => atom.test(character)) };
}
