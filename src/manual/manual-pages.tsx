import type { VNode } from 'preact';
import { INDEX_PATH } from './addresses.js';
import { ManualFrame } from './manual-frame.js';
import { Markdown } from './markdown.js';
import type { Manual, Page } from './read-manual.js';
import type { Results } from './search.js';

export function manualPage({ groups, index }: Manual, page: Page): VNode {
  const headings = page.sections.filter(({ level }) => level === 2);
  const { tokens, anchorOf } = page;
  return (
    <ManualFrame title={page.title} groups={groups} current={page}>
      <article class={page === index ? 'index' : undefined}>
        <Markdown tokens={tokens} anchorOf={anchorOf} />
      </article>
      {headings.length > 1 && (
        <nav class="on-page" aria-label="On this page">
          <strong>On this page</strong>
          {headings.map(({ title, anchor }) => (
            <a href={`#${anchor}`}>{title}</a>
          ))}
        </nav>
      )}
    </ManualFrame>
  );
}

export function searchPage({ groups }: Manual, query: string, results: Results): VNode {
  return (
    <ManualFrame title="Search" groups={groups} query={query}>
      <article>
        <h1>Search</h1>
        <p class="muted">
          {summaryOf(query, results)} {results.total === 0 && <a href={INDEX_PATH}>See all pages.</a>}
        </p>
        {results.hits.map(({ page, section, excerpt }) => (
          <div class="hit">
            <h2>
              <a href={`${page.path}#${section.anchor}`}>
                {section.level === 1 ? page.title : `${page.title} › ${section.title}`}
              </a>
            </h2>
            <p>{excerpt.map((part, place) => (place % 2 ? <mark>{part}</mark> : part))}</p>
          </div>
        ))}
      </article>
    </ManualFrame>
  );
}

function summaryOf(query: string, { total, hits }: Results): string {
  if (!query) return 'Type a few words, a setting or an error code.';
  if (total === 0) return `Nothing matches “${query}”. Try fewer or shorter words.`;
  const rest = total > hits.length ? ` These are the best ${hits.length}.` : '';
  return `${total} ${total === 1 ? 'section matches' : 'sections match'} “${query}”.${rest}`;
}
