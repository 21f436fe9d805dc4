import { compilePattern } from './patterns.js';

const LONGEST = 500;
const LIKELY_CHARACTERS = [
  ...'aA1bcdefghijklmnopqrstuvwxyzBCDEFGHIJKLMNOPQRSTUVWXYZ023456789 -_.,:;/+@#!?$%&*=()[]{}|^\\',
];
const TOKEN =
  /\((?:\?(?:<?[=!]|<\w+>|:))?|\[(?:\\.|[^\]\\])*\]|\\(?:[pPu]\{[^}]*\}|u\w{4}|x\w{2}|.)|(?:[*+?]|\{\d+(?:,\d*)?\})\??|./gsu;

interface Group {
  opener: string;
  parts: string[];
  /** Only the first alternative is used. */
  closed: boolean;
}

/**
 * A guess at a text that matches, with up to `extra` optional repeats. The pattern as a whole is never run, so
 * none can stall the caller.
 */
export function patternSample(pattern: string, extra = 0): string {
  const outer: Group[] = [];
  let group: Group = { opener: '', parts: [], closed: false };
  let spare = extra;
  for (const token of patternTokens(pattern)) {
    const repeat = repeatOf(token);
    if (token.startsWith('(')) {
      outer.push(group);
      group = { opener: token, parts: [], closed: group.closed };
    } else if (token === ')') {
      const text = group.opener.endsWith('!') ? '' : group.parts.join('');
      group = outer.pop() ?? group;
      if (!group.closed) group.parts.push(text);
    } else if (token === '|') group.closed = true;
    else if (group.closed) continue;
    else if (repeat) {
      const times = Math.min(repeat.most, repeat.least + spare, LONGEST);
      spare -= Math.max(0, times - repeat.least);
      group.parts.push((group.parts.pop() ?? '').repeat(times).slice(0, LONGEST));
    } else group.parts.push(characterFor(token));
  }
  return group.parts.join('').slice(0, LONGEST);
}

export function patternTokens(pattern: string): string[] {
  return pattern.match(TOKEN) ?? [];
}

export function repeatOf(token: string): { least: number; most: number } | undefined {
  if (/^[*+?]/.test(token)) return { least: token[0] === '+' ? 1 : 0, most: token[0] === '?' ? 1 : Infinity };
  const [, least, comma, most] = /^\{(\d+)(,?)(\d*)\}/.exec(token) ?? [];
  return least ? { least: Number(least), most: Number(comma ? most || Infinity : least) } : undefined;
}

function characterFor(token: string): string {
  if (/^(?:[$^]|\\[bB\d])$/.test(token)) return '';
  if (!/^[.[\\]/.test(token)) return token;
  try {
    const atom = compilePattern(token);
    return [...LIKELY_CHARACTERS, ...token].find((character) => atom.test(character)) ?? '';
  } catch {
    return '';
  }
}
