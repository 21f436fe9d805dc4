import ipaddr from 'ipaddr.js';
import { type AddressRange, isInRanges, normaliseAddress } from '../network/address.js';

const GLOBAL_IPV6 = ipaddr.parseCIDR('2000::/3');
// Documentation, protocol assignments and benchmarking, which not every release of ipaddr.js knows.
const RESERVED = ['3fff::/20', '2001::/23', '198.18.0.0/15'].map((range) => ipaddr.parseCIDR(range));

function isPublic(text: string): boolean {
  const address = ipaddr.parse(text);
  if (address.range() !== 'unicast' || isInRanges(text, RESERVED)) return false;
  return address.kind() === 'ipv4' || address.match(GLOBAL_IPV6);
}

/** Why the address may not be dialled, or null. The reason never names it: that would map the private network. */
export function refuseAddress(
  text: string,
  protocol: string,
  allowed: readonly AddressRange[],
): string | null {
  const address = normaliseAddress(text);
  if (address !== null && isInRanges(address, allowed)) return null;
  if (protocol !== 'https:') return 'The URL must use https, unless OUTBOUND_ALLOW covers its address.';
  if (address !== null && isPublic(text.replace(/%.*/, ''))) return null;
  return 'The URL leads to an address that is not public, and OUTBOUND_ALLOW does not cover it.';
}
