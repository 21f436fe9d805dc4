import { Injectable } from '@nestjs/common';
import { Settings } from '../platform/config/settings.js';
import { notFound } from '../platform/errors/api-error.js';
import { Keyring } from '../platform/secrets/keyring.js';

const LIFETIMES_MS = { pay: 30 * 24 * 3_600_000, 'cancel/confirm': 3_600_000 };
type Purpose = keyof typeof LIFETIMES_MS;

/** Signed links for people who have no password. */
@Injectable()
export class BillingLinks {
  constructor(
    private readonly keyring: Keyring,
    private readonly settings: Settings,
  ) {}

  urlFor(purpose: Purpose, subject: string): string {
    const proof = this.keyring.sign(purpose, subject, new Date(Date.now() + LIFETIMES_MS[purpose]));
    return `${this.settings.publicUrl}/${purpose}/${subject}.${proof}`;
  }

  subjectOf(purpose: Purpose, token: string): string {
    const [, subject = '', proof = ''] = /^(\w+)\.([\w-]+)$/.exec(token) ?? [];
    if (!this.keyring.verify(purpose, subject, proof)) throw notFound('link, or it has expired');
    return subject;
  }
}
