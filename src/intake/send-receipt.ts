import type { IncomingMessage, ServerResponse } from 'node:http';
import { prefersHtml, sendJson, sendRedirect } from '../platform/http/answers.js';
import type { Receipt } from './idempotency.js';

/** Success: a redirect for a browser's own post, and JSON for everyone else. */
export function sendReceipt(
  request: IncomingMessage,
  response: ServerResponse,
  { id, redirect, ignored_fields }: Receipt,
  endpoint: string,
): void {
  const next = redirect ?? `${endpoint}/thanks`;
  if (prefersHtml(request)) sendRedirect(response, 303, next);
  else sendJson(response, 200, { ok: true, id, next, ignored_fields });
}
