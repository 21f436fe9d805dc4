import type { IncomingMessage } from 'node:http';
import { type AddressRange, isInRanges, normaliseAddress } from './address.js';

/** How many proxies stand in front of the server, or which. */
export type TrustedProxies = number | readonly AddressRange[];

/** Walks X-Forwarded-For from the socket outwards, and stops at the first address that no trusted proxy owns. */
export function clientAddress(request: IncomingMessage, trusted: TrustedProxies): string {
  let client = normaliseAddress(request.socket.remoteAddress ?? '') ?? '0.0.0.0';
  const forwarded = request.headers['x-forwarded-for'];
  if (trusted === 0 || typeof forwarded !== 'string') return client;

  for (const [hop, entry] of forwarded.split(',').reverse().entries()) {
    const isProxy = typeof trusted === 'number' ? hop < trusted : isInRanges(client, trusted);
    const next = isProxy ? normaliseAddress(entry) : null;
    if (next === null) break;
    client = next;
  }
  return client;
}
