import type { IncomingMessage, ServerResponse } from 'node:http';
import Negotiator from 'negotiator';

/** True for a browser's own navigation or form post; false for `fetch`, curl and other clients that take anything. */
export function prefersHtml(request: IncomingMessage): boolean {
  const { accept } = request.headers;
  if (accept === undefined || !/text\/html/i.test(accept)) return false;
  return new Negotiator(request).mediaType(['application/json', 'text/html']) === 'text/html';
}

/** A request by htmx, which puts the answer into its page. One that asks for JSON is a program like any other. */
export function isFromHtmx({ headers }: IncomingMessage): boolean {
  return headers['hx-request'] === 'true' && !namesJson(headers.accept);
}

/** Stricter than `prefersHtml`, since a script may ask for HTML too. */
export function isBrowsersOwn(request: IncomingMessage): boolean {
  if (!prefersHtml(request)) return false;
  const { headers } = request;
  return (
    headers['sec-fetch-dest'] !== 'empty' &&
    !headers['hx-request'] &&
    !headers['x-requested-with']?.includes('XMLHttpRequest') &&
    !namesJson(headers['content-type'])
  );
}

/** For Accept and Content-Type. */
export function namesJson(header: string = ''): boolean {
  return /[/+]json\s*(?:[;,]|$)/i.test(header);
}

export function sendText(response: ServerResponse, status: number, type: string, text: string): void {
  response.setHeader('Content-Type', `${type}; charset=utf-8`);
  response.setHeader('Content-Length', Buffer.byteLength(text));
  response.writeHead(status).end(text);
}

export function sendJson(response: ServerResponse, status: number, body: unknown): void {
  sendText(response, status, 'application/json', JSON.stringify(body));
}
