import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import fc from 'fast-check';
import { lexer, walkTokens } from 'marked';
import { h } from 'preact';
import { renderToString } from 'preact-render-to-string';
import { searchPage } from '../../src/manual/manual-pages.js';
import { Markdown } from '../../src/manual/markdown.js';
import { outlineOf } from '../../src/manual/outline.js';
import { readManual } from '../../src/manual/read-manual.js';
import { MAX_QUERY_LENGTH, search } from '../../src/manual/search.js';

let manual;
beforeAll(async () => {
  manual = await readManual();
});

const markdownIn = (folder) =>
  readdirSync(folder)
    .filter((name) => name.endsWith('.md'))
    .map((name) => join(folder, name));
const tokensOf = (file) => lexer(readFileSync(file, 'utf8'));
const anchorsIn = (tokens) => [...outlineOf(tokens).anchorOf.values()];
const known = new Map();

function exists(file, anchor) {
  if (!existsSync(file)) return false;
  if (anchor && !known.has(file)) known.set(file, anchorsIn(tokensOf(file)));
  return !anchor || known.get(file).includes(anchor);
}

function htmlOf(markdown) {
  const tokens = lexer(markdown);
  return renderToString(h(Markdown, { tokens, anchorOf: outlineOf(tokens).anchorOf }));
}

test('the index lists every page once', () => {
  const listed = manual.groups.flatMap(({ entries }) => entries.map(({ page }) => basename(page.path)));
  const pages = markdownIn('docs').map((file) => basename(file, '.md'));
  expect(['README', ...listed].sort()).toEqual(pages.sort());
});

test('every link between pages leads to a file and an anchor', () => {
  const links = [...markdownIn('.'), ...markdownIn('docs')].flatMap((from) => {
    const found = [];
    walkTokens(
      tokensOf(from),
      ({ href }) => void (href && !/^https?:/.test(href) && found.push({ from, href })),
    );
    return found;
  });
  expect(links).toContainEqual({ from: 'README.md', href: 'docs/inbox.png' });
  const broken = links.filter(({ from, href }) => {
    const [file, anchor] = href.split('#');
    return !exists(file ? join(dirname(from), file) : from, anchor);
  });
  expect(broken).toEqual([]);
});

test('every link from the code leads to a page and an anchor', () => {
  const links = ['src', 'dashboard/src']
    .flatMap((folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name)))
    .filter((file) => /(?<!\.d)\.tsx?$/.test(file) && !file.startsWith('src/manual/'))
    .flatMap((file) => [...readFileSync(file, 'utf8').matchAll(/(?<!\.)\/manual\/([\w-]+)(?:#([\w-]+))?/g)]);
  expect(links.map(([link]) => link)).toContain('/manual/limits');
  expect(
    links.filter(([, page, anchor]) => !exists(`docs/${page}.md`, anchor)).map(([link]) => link),
  ).toEqual([]);
});

test('headings get the anchors of a git host, and names in a table get their own', () => {
  const markdown = [
    '| Code |\n| - |\n| `limits` |\n| `a_b`, `C` |\n| `a_b` |\n',
    '## 5. Format, version 1',
    '## What `_ts` is [for](spam.md)?',
    "## Größe & a visitor's sign-in",
    '## Limits',
    '#### Limits',
  ].join('\n');
  expect(anchorsIn(lexer(markdown))).toEqual([
    '5-format-version-1',
    'what-_ts-is-for',
    'größe--a-visitors-sign-in',
    'limits',
    'limits-1',
    'a_b',
    'C',
  ]);
});

test.each([
  ['[a](forms.md#retries)', '<a href="/manual/forms#retries">a</a>'],
  ['[a](README.md)', '<a href="/manual/">a</a>'],
  ['![a](inbox.png)', '<img src="/manual/images/inbox.png" alt="a"/>'],
  ['[a](../LICENSE)', 'a'],
  ['[a](javascript:b)', 'a'],
  ['a <b> & `<i>`', 'a &lt;b> &amp; <code>&lt;i></code>'],
])('%s is shown as %s', (markdown, html) => {
  expect(htmlOf(markdown)).toBe(`<p>${html}</p>`);
});

test.each([
  ['no mail', '/manual/troubleshooting#no-mail-arrives'],
  ['went to spam', '/manual/troubleshooting#a-real-message-went-to-spam'],
  ['missing FIELD', '/manual/troubleshooting#a-field-is-missing'],
  ['quota_exceeded', '/manual/errors#quota_exceeded'],
  ['smtp_url', '/manual/configuration#SMTP_URL'],
  ['webhooks retr', '/manual/webhooks#retries'],
])('a search for "%s" finds %s first', (query, address) => {
  const [{ page, section }] = search(manual, query).hits;
  expect(`${page.path}#${section.anchor}`).toBe(address);
});

test('a word of one or two letters is found only whole', () => {
  const marked = (query) =>
    search(manual, query).hits.flatMap(({ excerpt }) => excerpt.filter((_, place) => place % 2));
  expect(marked('webh')).toContain('webh');
  expect(marked('S3')).toContain('S3');
  expect(search(manual, 'fo').total).toBe(0);
});

test('any query stays text, and an excerpt is a piece of its section', () => {
  const piece = fc.oneof(
    fc.constantFrom('<script>', '"><script ', '(', '[', '\\', '.*', ' ', 'mail', 'form'),
    fc.string({ unit: 'binary', maxLength: 3 }),
  );
  const queries = fc.array(piece, { maxLength: 6 }).map((parts) => parts.join('').slice(0, MAX_QUERY_LENGTH));
  fc.assert(
    fc.property(queries, (query) => {
      const results = search(manual, query);
      expect(renderToString(searchPage(manual, query, results))).not.toContain('<script');
      for (const { section, excerpt } of results.hits)
        expect(section.text).toContain(excerpt.join('').replace(/^… | …$/g, ''));
    }),
    { seed: 1, numRuns: 60 },
  );
});
