import type { IncomingMessage, ServerResponse } from 'node:http';
import helmet from 'helmet';

export type HeaderList = readonly (readonly [name: string, value: string])[];

/** Helmet's headers, worked out once, so that the gateway can put them on answers that never reach Express. */
export function securityHeaders(publicUrl: string, { anyOrigin }: { anyOrigin: boolean }): HeaderList {
  const headers: [string, string][] = [];
  const recorder = {
    setHeader: (name: string, value: string): unknown => headers.push([name, value]),
    removeHeader: (): void => undefined,
  };
  const middleware = helmet({
    // Pages set their own policy; this one covers Swagger UI and JSON.
    contentSecurityPolicy: { directives: { upgradeInsecureRequests: null } },
    // With helmet's `no-referrer`, browsers post our own forms with `Origin: null`.
    referrerPolicy: { policy: 'same-origin' },
    strictTransportSecurity: publicUrl.startsWith('https:') && { includeSubDomains: false },
    // `same-origin` would fail another site's `no-cors` fetch after its post was stored,
    crossOriginResourcePolicy: { policy: anyOrigin ? 'cross-origin' : 'same-origin' },
    // and would cut a form in a pop-up off from the window that opened it.
    crossOriginOpenerPolicy: { policy: anyOrigin ? 'unsafe-none' : 'same-origin' },
  });
  middleware({} as IncomingMessage, recorder as unknown as ServerResponse, () => undefined);
  return headers;
}
