export const INDEX_FILE = 'README.md';
export const INDEX_PATH = '/manual/';
export const SEARCH_PATH = '/manual/search';

/**
 * Where a link in docs/ leads on the server. Paths are absolute, so they hold with and without a trailing slash.
 * Null for a file of the repository that is not served.
 */
export function servedAddress(href: string): string | null {
  if (/^(https?:|#)/.test(href)) return href;
  const [, name, extension, anchor = ''] = /^([\w-]+)\.(md|png)(#.*)?$/.exec(href) ?? [];
  if (!name) return null;
  if (extension === 'png') return `${INDEX_PATH}images/${name}.png`;
  return `${INDEX_PATH}${`${name}.md` === INDEX_FILE ? '' : name}${anchor}`;
}
