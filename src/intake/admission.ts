import type { IncomingMessage } from 'node:http';
import { Injectable } from '@nestjs/common';
import { Settings } from '../platform/config/settings.js';
import { ApiError } from '../platform/errors/api-error.js';
import { sameSecret, sha256 } from '../platform/secrets/bearer-secrets.js';
import type { LiveForm } from './live-forms.js';
import { requireAllowedOrigin } from './origins.js';

/** The checks on an anonymous visitor, made before a byte of the body is read. */
@Injectable()
export class Admission {
  constructor(private readonly settings: Settings) {}

  admit(form: LiveForm, request: IncomingMessage): void {
    if (form.visibility === 'private') requireSubmissionToken(form, request);
    else requireAllowedOrigin(form, request.headers, this.settings.publicUrl);
  }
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
