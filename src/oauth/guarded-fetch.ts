import type { Outbound } from '../platform/outbound/outbound.js';
import { usableMetadata } from './client-metadata.js';

const MAX_BYTES = 64 * 1024;
const TIMEOUT_MS = 5000;

/** The provider's `fetch`, behind the address guard. It only ever gets JSON: metadata documents and key sets. */
export function guardedFetch(outbound: Outbound): (input: string | URL | Request) => Promise<Response> {
  return async (input) => {
    const url = input instanceof Request ? input.url : input.toString();
    const { status, headers, body, error } = await outbound.send({
      url,
      method: 'GET',
      headers: { accept: 'application/json' },
      timeoutMs: TIMEOUT_MS,
      maxBytes: MAX_BYTES,
    });
    if (status !== 200) throw new Error(error ?? `The answer has the status ${status}.`);
    const document = JSON.parse(body) as Record<string, unknown>;
    return Response.json('client_id' in document ? usableMetadata(document) : document, {
      headers: { 'cache-control': String(headers['cache-control'] ?? '') },
    });
  };
}
