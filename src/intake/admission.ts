import type { IncomingMessage, ServerResponse } from 'node:http';
import { Injectable } from '@nestjs/common';
import { Settings } from '../platform/config/settings.js';
import { ApiError } from '../platform/errors/api-error.js';
import { clientAddress } from '../platform/network/client-address.js';
import { sameSecret, sha256 } from '../platform/secrets/bearer-secrets.js';
import type { Bucket } from '../rate-limits/bucket-store.js';
import { addressGroup, RateLimiter } from '../rate-limits/rate-limiter.js';
import type { LiveForm } from './live-forms.js';
import { requireAllowedOrigin } from './origins.js';

/** The checks on an anonymous visitor, made before a byte of the body is read wherever the path names the form. */
@Injectable()
export class Admission {
  constructor(
    private readonly settings: Settings,
    private readonly limiter: RateLimiter,
  ) {}

  admit(form: LiveForm, request: IncomingMessage, response: ServerResponse): Promise<void> | void {
    const address = addressGroup(clientAddress(request, this.settings.trustProxy));
    const taking = this.limiter.take(bucketsOf(form, address), response);
    return taking ? taking.then(() => this.checkSender(form, request)) : this.checkSender(form, request);
  }

  /** For a door that must read the body to learn the form. `admit` follows once it is known. */
  admitWithoutForm(
    perMinute: number,
    request: IncomingMessage,
    response: ServerResponse,
  ): Promise<void> | void {
    const address = addressGroup(clientAddress(request, this.settings.trustProxy));
    const bucket: Bucket = { scope: 'ip', key: `any-form:${address}`, limit: perMinute, windowSeconds: 60 };
    return this.limiter.take([bucket], response);
  }

  private checkSender(form: LiveForm, request: IncomingMessage): void {
    if (form.visibility === 'private') requireSubmissionToken(form, request);
    else requireAllowedOrigin(form, request.headers, this.settings.publicUrl);
  }
}

function bucketsOf({ id, limits }: LiveForm, address: string): Bucket[] {
  return [
    { scope: 'ip', key: `${id}:${address}:minute`, limit: limits.ip_per_minute, windowSeconds: 60 },
    { scope: 'ip', key: `${id}:${address}:hour`, limit: limits.ip_per_hour, windowSeconds: 3600 },
    { scope: 'form', key: id, limit: limits.form_per_minute, windowSeconds: 60 },
  ];
}

export function requireSubmissionToken(form: LiveForm, request: IncomingMessage): void {
  const token = /^Bearer\s+(\S+)$/i.exec(request.headers.authorization ?? '')?.[1];
  if (token !== undefined && sameSecret(sha256(token), form.submission_token_hash ?? '')) return;
  throw new ApiError({
    status: 401,
    code: 'unauthorized',
    message: 'This form is private, and the submission token is missing or wrong.',
    tip: 'Send the header "Authorization: Bearer <submission_token>".',
    headers: { 'WWW-Authenticate': 'Bearer realm="Formhold"' },
  });
}
