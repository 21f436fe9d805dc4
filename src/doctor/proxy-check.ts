import type { Environment, Settings } from '../platform/config/settings.js';
import { fault, type Finding, fine, remark } from './finding.js';

const isLoopback = (host: string): boolean => /^(localhost|127(\.\d+){3}|\[?::1\]?)$/.test(host);

/** Judges the settings alone, and sends nothing to PUBLIC_URL. */
export function checkProxy(
  { publicUrl, host, role, trustProxy }: Settings,
  { TRUST_PROXY }: Environment,
): Finding {
  const { protocol, hostname } = new URL(publicUrl);
  const isLocal = isLoopback(hostname);
  if (isLocal && (role === 'worker' || !isLoopback(host) || trustProxy !== 0))
    return remark(
      `Links point to ${publicUrl}, which only this machine can open. Set PUBLIC_URL to the visitors' address.`,
    );
  if (role === 'worker') return fine(`This worker takes no posts. Its links point to ${publicUrl}.`);
  if (typeof trustProxy !== 'number' && trustProxy.some(([, prefix]) => prefix === 0))
    return fault(
      "TRUST_PROXY trusts every address, so visitors can choose their own. List only your proxies' addresses.",
    );
  // Formhold has no TLS of its own, and from outside a loopback address is reached only through a proxy.
  const hasProxy = protocol === 'https:' || (!isLocal && isLoopback(host));
  if (hasProxy && !TRUST_PROXY?.trim())
    return fault(
      `${publicUrl} needs a proxy, but TRUST_PROXY is not set, so all visitors share one address and its rate limit. ` +
        'Set it to the number of proxies, usually 1, or to "none" if that is meant.',
    );
  if (!isLocal && protocol === 'http:')
    return remark(
      'PUBLIC_URL is not https, so passwords and answers travel unencrypted. Put a proxy with TLS in front.',
    );
  if (typeof trustProxy === 'number' && trustProxy > 0 && !isLoopback(host))
    return remark(
      `The server listens on ${host} and believes X-Forwarded-For. Let only the proxy reach its port, or list the proxy's address in TRUST_PROXY.`,
    );
  return fine(`Visitors come to ${publicUrl}, ${trustProxy === 0 ? 'with no' : 'through a'} trusted proxy.`);
}
