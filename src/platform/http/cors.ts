import type { IncomingMessage, ServerResponse } from 'node:http';

const EXPOSED_HEADERS =
  'X-Request-Id, Retry-After, X-RateLimit-Limit, X-RateLimit-Remaining, X-RateLimit-Reset, X-Formhold-Credits-Remaining, X-Formhold-Metered';
const EXPOSED_TO_PAGES = `${EXPOSED_HEADERS}, HX-Redirect, HX-Reswap`;

/**
 * Lets any page read the answer. The origin is named, not `*`, because some libraries always send credentials;
 * that is safe only on routes that read no cookie.
 */
export function allowAnyOrigin(request: IncomingMessage, response: ServerResponse): void {
  const { origin } = request.headers;
  response.setHeader('Access-Control-Allow-Origin', origin ?? '*');
  response.setHeader('Access-Control-Expose-Headers', EXPOSED_TO_PAGES);
  response.setHeader('Vary', 'Origin, Accept');
  if (origin !== undefined) response.setHeader('Access-Control-Allow-Credentials', 'true');
}

/** For routes that do read a cookie: with `*`, browsers share no answer that a cookie obtained. */
export function allowTokenClients(response: ServerResponse): void {
  response.setHeader('Access-Control-Allow-Origin', '*');
  response.setHeader('Access-Control-Expose-Headers', EXPOSED_HEADERS);
}

export function answerPreflight(request: IncomingMessage, response: ServerResponse, methods: string): void {
  response
    .writeHead(204, {
      'Access-Control-Allow-Methods': methods,
      'Access-Control-Allow-Headers': request.headers['access-control-request-headers'] ?? 'Content-Type',
      'Access-Control-Max-Age': '86400',
    })
    .end();
}
