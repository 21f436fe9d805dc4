export interface DomainRules {
  allowed_domains: readonly string[];
  allow_localhost: boolean;
}

const HOST = /^(?:[a-z0-9_-]+(?:\.[a-z0-9_-]+)*|\[[0-9a-f:]+\])$/;
const LOCALHOST = /^(?:(?:.+\.)?localhost|127(?:\.\d+){3}|\[::1\]|0\.0\.0\.0)$/;

function withoutWww(host: string): string {
  return host.replace(/^(?:www\.)+(?=[^.]+\.)/, '');
}

/** The stored spelling of an allowed domain: lower case, punycode, and no scheme, port, path or `www.`. */
export function normaliseDomain(entry: string): string | null {
  const withoutScheme = entry.trim().replace(/^(?:https?:)?\/\//i, '');
  const wildcard = withoutScheme.startsWith('*.') ? '*.' : '';
  const url = URL.parse(`http://${withoutScheme.slice(wildcard.length)}`);
  if (!url || url.username || withoutScheme.includes('://')) return null;
  const host = url.hostname.replace(/\.$/, '');
  if (!HOST.test(host)) return null;
  return wildcard ? wildcard + host : withoutWww(host);
}

/** `hostname` comes from a parsed URL. */
export function isHostAllowed(rules: DomainRules, hostname: string): boolean {
  if (rules.allowed_domains.length === 0) return true;
  const host = hostname.replace(/\.$/, '');
  if (rules.allow_localhost && LOCALHOST.test(host)) return true;
  const bare = withoutWww(host);
  return rules.allowed_domains.some((entry) =>
    entry.startsWith('*.') ? host.endsWith(entry.slice(1)) : bare === entry,
  );
}
