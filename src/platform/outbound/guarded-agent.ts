import { isIP, type LookupFunction } from 'node:net';
import type { Agent, buildConnector } from 'undici';
import { refuseAddress } from './address-guard.js';
import { type Guard, permittedAddresses, Refusal } from './destination.js';

/** Sockets get their addresses from the guard itself, so DNS cannot change between the check and the call. */
function guardedLookup(protocol: string, guard: Guard): LookupFunction {
  return (host, _options, callback) => {
    permittedAddresses(host, protocol, guard).then(
      (addresses) =>
        callback(
          null,
          addresses.map((address) => ({ address, family: isIP(address) })),
        ),
      (error: Error) => callback(error, []),
    );
  };
}

export async function createGuardedAgent(guard: Guard): Promise<Agent> {
  const undici = await import('undici');
  const connectorFor = (protocol: string): buildConnector.connector =>
    // With autoSelectFamily, Node asks for the whole list of addresses and tries each.
    undici.buildConnector({ lookup: guardedLookup(protocol, guard), autoSelectFamily: true });
  const [secure, plain] = [connectorFor('https:'), connectorFor('http:')];

  return new undici.Agent({
    keepAliveMaxTimeout: 60_000,
    connect(options, callback): void {
      // Node looks up no literal address.
      const host = options.hostname.replace(/^\[|\]$/g, '');
      const refusal = isIP(host) ? refuseAddress(host, options.protocol, guard.allowed) : null;
      if (refusal !== null) queueMicrotask(() => callback(new Refusal(refusal), null));
      else (options.protocol === 'https:' ? secure : plain)(options, callback);
    },
  });
}
