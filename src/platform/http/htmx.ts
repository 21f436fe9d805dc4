import type { IncomingMessage, ServerResponse } from 'node:http';
import type { VNode } from 'preact';
import { renderToString } from 'preact-render-to-string';
import { OnwardFragment } from '../pages/send-redirect.js';
import { sendJson, sendText } from './answers.js';
import { hasRoomFor } from './header-room.js';

/** A browser would follow a 303 unseen, and htmx would put the next page inside this one. */
export function sendHtmxRedirect(response: ServerResponse, location: string, body: object): void {
  if (hasRoomFor(response, 'HX-Redirect', location)) {
    response.setHeader('HX-Redirect', location);
    return sendJson(response, 200, body);
  }
  // These overrule the form's `hx-swap` and `hx-select`, which could keep the fragment out of the page.
  response.setHeader('HX-Reswap', 'beforeend');
  response.setHeader('HX-Reselect', '.formhold-next');
  sendText(response, 200, 'text/html', renderToString(OnwardFragment(location)));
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
