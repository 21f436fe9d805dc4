import type { ComponentChildren, VNode } from 'preact';
import { HtmlDocument } from '../platform/pages/layout.js';
import { INDEX_PATH, SEARCH_PATH } from './addresses.js';
import { MANUAL_STYLES } from './manual-styles.js';
import type { Group, Page } from './read-manual.js';
import { MAX_QUERY_LENGTH } from './search.js';

interface FrameProps {
  title: string;
  groups: Group[];
  current?: Page;
  query?: string;
  children: ComponentChildren;
}

/** The search box and the navigation around each page. The ids have a colon, which no anchor of a page has. */
export function ManualFrame({ title, groups, current, query, children }: FrameProps): VNode {
  const openGroup = groups.find(({ entries }) => entries.some(({ page }) => page === current)) ?? groups[0];
  return (
    <HtmlDocument
      title={`${title} · Formhold`}
      head={<style dangerouslySetInnerHTML={{ __html: MANUAL_STYLES }} />}
    >
      <header>
        <a class="home" href={INDEX_PATH}>
          Formhold <span class="muted">manual</span>
        </a>
        <a class="to-contents" href="#manual:contents">
          Contents
        </a>
        <form role="search" action={SEARCH_PATH}>
          <input
            type="search"
            name="q"
            value={query}
            maxLength={MAX_QUERY_LENGTH}
            aria-label="Search the manual"
            placeholder="Search the manual"
          />
          <button>Search</button>
        </form>
      </header>
      <div class="columns">
        <main>{children}</main>
        <nav id="manual:contents" class="contents" aria-label="Contents">
          {groups.map((group) => (
            <details open={group === openGroup}>
              <summary>{group.title}</summary>
              {group.entries.map(({ label, page }) => (
                <a href={page.path} aria-current={page === current ? 'page' : undefined}>
                  {label}
                </a>
              ))}
            </details>
          ))}
          <p>
            <a href="/app/">Dashboard</a>
            <a href="/docs">API reference</a>
          </p>
        </nav>
      </div>
    </HtmlDocument>
  );
}
