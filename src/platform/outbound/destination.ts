import { isIP } from 'node:net';
import type { AddressRange } from '../network/address.js';
import { refuseAddress } from './address-guard.js';

export type Resolve = (host: string) => Promise<string[]>;

export interface Guard {
  allowed: readonly AddressRange[];
  resolve: Resolve;
}

/** Its message is safe to show. */
export class Refusal extends Error {}

export function parseDestination(text: string): URL {
  const url = URL.parse(text);
  if (url?.protocol === 'https:' || url?.protocol === 'http:') return url;
  throw new Refusal('The URL must be complete and start with https://.');
}

/** The host's addresses that may be dialled: at least one. */
export async function permittedAddresses(host: string, protocol: string, guard: Guard): Promise<string[]> {
  const bare = host.replace(/^\[|\]$/g, '');
  const addresses = isIP(bare) ? [bare] : await guard.resolve(bare);
  const refusals = addresses.map((address) => refuseAddress(address, protocol, guard.allowed));
  const permitted = addresses.filter((_, index) => refusals[index] === null);
  if (permitted.length > 0) return permitted;
  throw refusals[0]
    ? new Refusal(refusals[0])
    : Object.assign(new Error('No address'), { code: 'ENOTFOUND' });
}

export async function refuseUrl(text: string, guard: Guard): Promise<string | null> {
  try {
    const { hostname, protocol } = parseDestination(text);
    await permittedAddresses(hostname, protocol, guard);
    return null;
  } catch (error) {
    if (error instanceof Refusal) return error.message;
    // The name may resolve later, and is checked again when dialled.
    if (new URL(text).protocol === 'https:') return null;
    return 'The URL must use https, unless its host resolves to an address that OUTBOUND_ALLOW covers.';
  }
}
