import type { MarkedToken, Token, Tokens } from 'marked';
import { Anchors } from './anchors.js';
import { plainText } from './plain-text.js';

/** What a search can find and link to: the text under a heading, or the table row of a name such as an error code. */
export interface Section {
  title: string;
  anchor: string;
  level: number | 'row';
  text: string;
}

export interface Outline {
  sections: Section[];
  anchorOf: Map<Token, string>;
}

export function outlineOf(tokens: Token[]): Outline {
  const blocks = tokens as MarkedToken[];
  const anchors = new Anchors();
  const anchorOf = new Map<Token, string>();
  // Headings come first, so that no name in a table takes the anchor that a git host gives to one of them.
  for (const block of blocks) {
    if (block.type === 'heading') anchorOf.set(block, anchors.forHeading(plainText(block.tokens)));
  }

  const rowSection = (row: Tokens.TableCell[]): Section | undefined => {
    const names = row[0]!.tokens as MarkedToken[];
    if (names[0]?.type !== 'codespan') return undefined;
    for (const name of names) {
      const anchor = name.type === 'codespan' && anchors.forName(name.text);
      if (anchor) anchorOf.set(name, anchor);
    }
    const anchor = anchorOf.get(names[0]);
    return anchor
      ? { title: plainText(names), anchor, level: 'row', text: rowText(row.slice(1)) }
      : undefined;
  };

  const sections: Section[] = [];
  let open: Section = { title: '', anchor: '', level: 1, text: '' };
  for (const block of blocks) {
    if (block.type === 'heading') {
      open = { title: plainText(block.tokens), anchor: anchorOf.get(block)!, level: block.depth, text: '' };
      sections.push(open);
    } else if (block.type === 'table') {
      for (const row of block.rows) {
        const own = rowSection(row);
        if (own) sections.push(own);
        else open.text += `${rowText(row)} · `;
      }
    } else if (block.type !== 'space') {
      open.text += `${plainText([block])} `;
    }
  }
  return { sections, anchorOf };
}

function rowText(cells: Tokens.TableCell[]): string {
  return cells
    .map((cell) => plainText(cell.tokens))
    .filter(Boolean)
    .join(' · ');
}
