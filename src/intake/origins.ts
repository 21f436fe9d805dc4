import type { IncomingHttpHeaders } from 'node:http';
import { type DomainRules, isHostAllowed } from '../forms/domains.js';
import { ApiError } from '../platform/errors/api-error.js';

const MAX_REDIRECT_LENGTH = 4000;

const UNLISTED_ORIGIN_TIP =
  "The form's owner can add the site to allowed_domains. Servers can post with an API token instead.";
const HIDDEN_ORIGIN_TIP =
  'The browser hid which site the form is on. A Referrer-Policy of no-referrer or same-origin does that: ' +
  "the site's owner can change it to strict-origin. " +
  'So do rel="noreferrer" on the form, a sandboxed frame and a page opened from a file.';

function webUrl(text: string | null | undefined, base?: URL): URL | undefined {
  const url = text ? URL.parse(text, base?.href) : null;
  return url?.protocol === 'https:' || url?.protocol === 'http:' ? url : undefined;
}

function isAllowed(form: DomainRules, url: URL, publicUrl: string): boolean {
  return url.origin === publicUrl || isHostAllowed(form, url.hostname);
}

export function requireAllowedOrigin(
  form: DomainRules,
  headers: IncomingHttpHeaders,
  publicUrl: string,
): void {
  if (form.allowed_domains.length === 0) return;
  const named = headers.origin === 'null' ? undefined : headers.origin;
  // Not only http(s): an app's web view posts from an origin such as capacitor://localhost.
  const page = URL.parse(named || (headers.referer ?? ''));
  if (page && isAllowed(form, page, publicUrl)) return;

  const origin = named || page?.origin || null;
  throw new ApiError({
    status: 403,
    code: 'origin_not_allowed',
    message: origin
      ? `This form does not take submissions from ${origin}.`
      : 'This form takes submissions only from certain sites, and the request names no origin.',
    tip: !origin && headers.origin === 'null' ? HIDDEN_ORIGIN_TIP : UNLISTED_ORIGIN_TIP,
    details: { origin },
  });
}

/** Where a browser goes after success: the post's own target if it is allowed, else the form's. */
export function resolveRedirect(
  form: DomainRules & { redirect_url: string | null },
  requested: string | undefined,
  headers: IncomingHttpHeaders,
  publicUrl: string,
): string | undefined {
  if (requested === undefined && form.redirect_url === null) return undefined;
  const page = webUrl(headers.referer) ?? webUrl(headers.origin);
  const target = webUrl(requested, page);
  if (target && target.href.length <= MAX_REDIRECT_LENGTH && isAllowed(form, target, publicUrl))
    return target.href;
  return webUrl(form.redirect_url, page)?.href;
}
