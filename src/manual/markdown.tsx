import type { MarkedToken, Token, Tokens } from 'marked';
import { type ComponentChildren, h, type VNode } from 'preact';
import { servedAddress } from './addresses.js';
import type { Outline } from './outline.js';
import { plainText } from './plain-text.js';

interface MarkdownProps {
  tokens: Token[];
  anchorOf: Outline['anchorOf'];
}

/** Markdown as elements. HTML in it stays text. */
export function Markdown({ tokens, anchorOf }: MarkdownProps): VNode {
  const all = (children: Token[]): ComponentChildren => (children as MarkedToken[]).map(one);

  const table = ({ header, rows }: Tokens.Table): VNode => (
    // Focusable, so that a keyboard can scroll a table that is wider than the screen.
    <div class="table" tabindex={0}>
      <table>
        <thead>
          <tr>{header.map((cell) => (cell.text ? <th>{all(cell.tokens)}</th> : <td />))}</tr>
        </thead>
        <tbody>
          {rows.map((row) => (
            <tr>
              {row.map((cell, column) => (
                <td data-column={plainText(header[column]!.tokens) || undefined}>{all(cell.tokens)}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );

  const one = (token: MarkedToken): ComponentChildren => {
    const id = anchorOf.get(token);
    switch (token.type) {
      case 'heading':
        return h(`h${token.depth}`, { id }, <a href={`#${id}`}>{all(token.tokens)}</a>);
      case 'paragraph':
        return <p>{all(token.tokens)}</p>;
      case 'blockquote':
      case 'strong':
      case 'em':
      case 'del':
        return h(token.type, null, all(token.tokens));
      case 'list':
        return token.ordered ? (
          <ol start={token.start || 1}>{all(token.items)}</ol>
        ) : (
          <ul>{all(token.items)}</ul>
        );
      case 'list_item':
        return <li>{all(token.tokens)}</li>;
      case 'table':
        return table(token);
      case 'code':
        return <pre tabindex={0}>{token.text}</pre>;
      case 'codespan':
        return <code id={id}>{token.text}</code>;
      case 'link': {
        const href = servedAddress(token.href);
        return href ? <a href={href}>{all(token.tokens)}</a> : all(token.tokens);
      }
      case 'image': {
        const src = servedAddress(token.href);
        return src ? <img src={src} alt={token.text} /> : token.text;
      }
      case 'text':
        return token.tokens ? all(token.tokens) : token.text;
      case 'escape':
        return token.text;
      case 'br':
      case 'hr':
        return h(token.type, null);
      case 'space':
      case 'def':
        return null;
      case 'html':
      case 'checkbox':
        return token.raw;
    }
  };

  return <>{all(tokens)}</>;
}
