import type { IncomingMessage, ServerResponse } from 'node:http';
import type { VNode } from 'preact';
import { renderToString } from 'preact-render-to-string';
import { sendJson, sendText } from './answers.js';

/** A browser would follow a 303 unseen, and htmx would put the next page inside this one. */
export function sendHtmxRedirect(response: ServerResponse, location: string, body: object): void {
  response.setHeader('HX-Redirect', location);
  sendJson(response, 200, body);
}

export function sendHtmxError(
  request: IncomingMessage,
  response: ServerResponse,
  status: number,
  fragment: VNode,
): void {
  const { 'hx-target': target, 'hx-source': source, 'hx-trigger': trigger } = request.headers;
  // With no target of its own, the error would replace the form and all that was typed into it.
  if (target === undefined || target === (source ?? trigger)) response.setHeader('HX-Reswap', 'beforeend');
  response.setHeader('Cache-Control', 'no-store');
  sendText(response, status, 'text/html', renderToString(fragment));
}
