import { readdir, readFile } from 'node:fs/promises';
import type { MarkedToken, Token } from 'marked';
import { packageFile } from '../platform/package-files.js';
import { INDEX_FILE, servedAddress } from './addresses.js';
import { type Outline, outlineOf } from './outline.js';
import { plainText } from './plain-text.js';

export interface Page extends Outline {
  path: string;
  title: string;
  tokens: Token[];
}

export interface Group {
  title: string;
  entries: { label: string; page: Page }[];
}

export interface Manual {
  index: Page;
  groups: Group[];
  /** By file name. */
  pages: Map<string, Page>;
  images: Map<string, Buffer>;
}

/** The files of docs/, so that the manual works offline and matches the running release. */
export async function readManual(): Promise<Manual> {
  const { lexer } = await import('marked');
  const pages = new Map<string, Page>();
  const images = new Map<string, Buffer>();
  for (const file of await readdir(packageFile('docs'))) {
    const path = servedAddress(file);
    if (!path) continue;
    const content = await readFile(packageFile('docs', file));
    if (file.endsWith('.md')) {
      const tokens = lexer(content.toString());
      const outline = outlineOf(tokens);
      pages.set(file, { path, title: outline.sections[0]?.title ?? file, tokens, ...outline });
    } else {
      images.set(file, content);
    }
  }
  const index = pages.get(INDEX_FILE)!;
  return { index, groups: groupsIn(index, pages), pages, images };
}

/** In the index, a second-level heading names a group, and each list item below it starts with a link to a page. */
function groupsIn(index: Page, pages: Manual['pages']): Group[] {
  const groups: Group[] = [];
  for (const block of index.tokens as MarkedToken[]) {
    if (block.type === 'heading' && block.depth === 2)
      groups.push({ title: plainText(block.tokens), entries: [] });
    if (block.type !== 'list') continue;
    for (const item of block.items) {
      const line = item.tokens[0];
      const link = (line && 'tokens' in line ? line.tokens?.[0] : undefined) as MarkedToken | undefined;
      if (link?.type !== 'link') continue;
      const page = pages.get(link.href);
      if (page) groups.at(-1)?.entries.push({ label: plainText(link.tokens), page });
    }
  }
  return groups;
}
