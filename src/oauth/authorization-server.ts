import { Injectable } from '@nestjs/common';
import type { Request, Response } from 'express';
import type { Provider } from 'oidc-provider';
import { Settings } from '../platform/config/settings.js';
import { originToEcho } from '../platform/http/cors.js';
import { Log } from '../platform/logging/log.js';
import { Outbound } from '../platform/outbound/outbound.js';
import { Keyring } from '../platform/secrets/keyring.js';
import { createProvider } from './create-provider.js';
import { ProviderStore } from './provider-store.js';

/** Holds `oidc-provider`, which is loaded on first use. */
@Injectable()
export class AuthorizationServer {
  private loading: Promise<Provider> | undefined;

  constructor(
    private readonly settings: Settings,
    private readonly keyring: Keyring,
    private readonly store: ProviderStore,
    private readonly outbound: Outbound,
    private readonly log: Log,
  ) {}

  provider(): Promise<Provider> {
    const { settings, keyring, store, outbound, log } = this;
    return (this.loading ??= createProvider({ settings, keyring, store, outbound, log }));
  }

  async answer(request: Request, response: Response): Promise<void> {
    // The library builds its URLs from the request, so it is shown one that was made to PUBLIC_URL.
    const { host, protocol } = new URL(this.settings.publicUrl);
    Object.assign(request.headers, {
      host,
      origin: originToEcho(request),
      'x-forwarded-host': host,
      'x-forwarded-proto': protocol.slice(0, -1),
    });
    request.url = request.originalUrl = request.url.replace(/^\w+:\/\/[^/]*/, '');
    // For the page of `response_mode=form_post`, which posts to the client. The library adds its script's hash.
    response.setHeader(
      'Content-Security-Policy',
      "default-src 'none'; script-src 'self'; frame-ancestors 'none'",
    );
    keepOpener(response);
    await (await this.provider()).callback()(request, response);
  }
}

/** A client that opened a popup must still reach it when the person comes back. */
export function keepOpener(response: Response): void {
  response.removeHeader('Cross-Origin-Opener-Policy');
}
