import type { MarkedToken, Token } from 'marked';

/** What a reader sees of inline Markdown, a paragraph, a list or a code block. */
export function plainText(tokens: Token[]): string {
  return (tokens as MarkedToken[]).map(textOf).join('').replace(/\s+/g, ' ');
}

function textOf(token: MarkedToken): string {
  if (token.type === 'list') return token.items.map((item) => plainText(item.tokens)).join(' ');
  if ('tokens' in token && token.tokens) return plainText(token.tokens);
  return 'text' in token ? token.text : ' ';
}
