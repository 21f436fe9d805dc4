import { isIP } from 'node:net';
import ipaddr from 'ipaddr.js';

export type Address = ipaddr.IPv4 | ipaddr.IPv6;
export type AddressRange = [Address, number];

/** The usual spelling of an address that may carry a port, brackets, a zone or an IPv4 mapping. */
export function normaliseAddress(text: string): string | null {
  if (isIP(text) === 4) return text;
  const trimmed = text.trim();
  const bare = /^\[(.+)\](?::\d+)?$/.exec(trimmed)?.[1] ?? /^([\d.]+):\d+$/.exec(trimmed)?.[1] ?? trimmed;
  if (isIP(bare) === 0) return null;
  const withoutZone = bare.replace(/%.*/, '');
  return ipaddr.isValid(withoutZone) ? ipaddr.process(withoutZone).toString() : null;
}

export function parseAddressRange(text: string): AddressRange | null {
  const [host = '', prefix, ...rest] = text.split('/');
  if (isIP(host) === 0 || !ipaddr.isValid(host) || rest.length > 0) return null;
  const address = ipaddr.parse(host);
  const width = address.kind() === 'ipv4' ? 32 : 128;
  if (prefix === undefined) return [address, width];
  return /^\d+$/.test(prefix) && Number(prefix) <= width ? [address, Number(prefix)] : null;
}

export function isInRanges(text: string, ranges: readonly AddressRange[]): boolean {
  const address = ipaddr.process(text);
  return ranges.some(([base, bits]) => base.kind() === address.kind() && address.match(base, bits));
}
