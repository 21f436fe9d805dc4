import { setTimeout } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { Database, type Transaction } from '../platform/database/database.js';
import { type Notice, noticeMail } from '../platform/mailer/mail-layout.js';
import { Mailer } from '../platform/mailer/mailer.js';
import { sha256 } from '../platform/secrets/bearer-secrets.js';
import { addressGroup, RateLimiter } from '../rate-limits/rate-limiter.js';

const LEAST_MS = 100;

/** Mail that a stranger can cause. Neither the limits nor the time taken depend on whether the account exists. */
@Injectable()
export class AccountMails {
  constructor(
    private readonly database: Database,
    private readonly mailer: Mailer,
    private readonly limiter: RateLimiter,
  ) {}

  async admit(email: string, ip: string): Promise<void> {
    await this.limiter.take([
      { key: `account-mail:${addressGroup(ip)}`, scope: 'ip', limit: 20, windowSeconds: 3600 },
      { key: `account-mail:${sha256(email)}`, scope: 'account', limit: 5, windowSeconds: 3600 },
    ]);
  }

  async send(compose: (transaction: Transaction) => Promise<Notice | undefined>): Promise<void> {
    const queued = this.database.transaction(async (transaction) => {
      const notice = await compose(transaction);
      if (notice) await this.mailer.queue(transaction, noticeMail(notice));
    });
    await Promise.all([queued, setTimeout(LEAST_MS)]);
  }
}
