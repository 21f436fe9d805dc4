import { htmlSnippet, TAILWIND } from './html-snippet.js';
import { nextSnippet, reactSnippet } from './react-snippet.js';
import { curlSnippet, fetchSnippet } from './request-snippets.js';
import type { SnippetTarget } from './target.js';

export const SNIPPET_KINDS = ['html', 'tailwind', 'react', 'nextjs', 'fetch', 'curl'] as const;
export type SnippetKind = (typeof SNIPPET_KINDS)[number];

const WRITERS: Record<SnippetKind, (target: SnippetTarget) => string> = {
  html: htmlSnippet,
  tailwind: (target) => htmlSnippet(target, TAILWIND),
  react: reactSnippet,
  nextjs: nextSnippet,
  fetch: fetchSnippet,
  curl: curlSnippet,
};

export function snippetFor(kind: SnippetKind, target: SnippetTarget): string {
  return WRITERS[kind](target);
}
