import type { IncomingMessage, ServerResponse } from 'node:http';
import { hasRoomFor } from './header-room.js';

const EXPOSED_HEADERS =
  'X-Request-Id, Retry-After, X-RateLimit-Limit, X-RateLimit-Remaining, X-RateLimit-Reset, X-Formhold-Credits-Remaining, X-Formhold-Metered';
const EXPOSED_TO_PAGES = `${EXPOSED_HEADERS}, HX-Redirect, HX-Reswap, HX-Reselect`;
/** A host name has at most 253 characters. */
const MAX_ORIGIN_LENGTH = 300;

/** The request's origin, unless it is longer than a site's can be, and would crowd out the answer's other headers. */
export function originToEcho({ headers: { origin } }: IncomingMessage): string | undefined {
  return origin !== undefined && origin.length <= MAX_ORIGIN_LENGTH ? origin : undefined;
}

/**
 * Lets any page read the answer. The origin is named, not `*`, because some libraries always send credentials;
 * that is safe only on routes that read no cookie.
 */
export function allowAnyOrigin(request: IncomingMessage, response: ServerResponse): void {
  const origin = originToEcho(request);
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
  const asked = request.headers['access-control-request-headers'] ?? 'Content-Type';
  response.setHeader('Access-Control-Allow-Methods', methods);
  response.setHeader('Access-Control-Max-Age', '86400');
  // The wildcard covers every name but Authorization, for a request without credentials.
  const allowed = hasRoomFor(response, 'Access-Control-Allow-Headers', asked) ? asked : '*, Authorization';
  response.setHeader('Access-Control-Allow-Headers', allowed);
  response.writeHead(204).end();
}
