import { createHmac } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import type { Form } from '../forms/form.entity.js';
import { Housekeeping } from '../platform/background/housekeeping.js';
import { Settings } from '../platform/config/settings.js';
import { Database, type Queries } from '../platform/database/database.js';
import { ApiError } from '../platform/errors/api-error.js';
import { Keyring } from '../platform/secrets/keyring.js';
import type { Bucket } from '../rate-limits/bucket-store.js';
import { RateLimiter } from '../rate-limits/rate-limiter.js';

const DAILY_ON_FREE = { scope: 'account', limit: 50, windowSeconds: 86_400 } as const;
const EXPIRED = `visitor_replies.claimed_at <= now() - interval '1 hour'`;

/** Anyone can type anyone's address into a form, so an address gets one automatic mail an hour from it. */
@Injectable()
export class ReplyLimiter {
  constructor(
    private readonly database: Database,
    private readonly keyring: Keyring,
    private readonly settings: Settings,
    private readonly rates: RateLimiter,
    housekeeping: Housekeeping,
  ) {
    housekeeping.sweep('visitor_replies', EXPIRED);
  }

  /** Whether this mail may go now. Ask before each attempt: a retry keeps its turn and starts the hour anew. */
  async claim({ id: formId, team_id }: Form, address: string, mailId: string): Promise<boolean> {
    const key = createHmac('sha256', this.keyring.key('visitor replies'))
      .update(`${formId} ${address}`)
      .digest('hex');
    // The subquery sees the row as it was before this statement.
    const claimed = await this.database.first<{ is_retry: boolean }>(
      `INSERT INTO visitor_replies (key, mail_id, claimed_at) VALUES ($1, $2, now())
       ON CONFLICT (key) DO UPDATE SET mail_id = $2, claimed_at = now()
       WHERE visitor_replies.mail_id = $2 OR ${EXPIRED}
       RETURNING EXISTS (SELECT FROM visitor_replies WHERE key = $1 AND mail_id = $2) AS is_retry`,
      [key, mailId],
    );
    if (!claimed) return false;
    if (claimed.is_retry) return true;
    try {
      await this.rates.take(await this.dailyBuckets(this.database, team_id));
      return true;
    } catch (error) {
      await this.database.rows('DELETE FROM visitor_replies WHERE key = $1 AND mail_id = $2', [key, mailId]);
      if (error instanceof ApiError) return false;
      throw error;
    }
  }

  /** Where strangers can make teams, a free one could otherwise mail its own text to any number of addresses. */
  async dailyBuckets(queries: Queries, teamId: string): Promise<Bucket[]> {
    if (!this.settings.signupOpen) return [];
    const isFree = await queries.first(`SELECT FROM teams WHERE id = $1 AND plan = 'free'`, [teamId]);
    return isFree ? [{ ...DAILY_ON_FREE, key: `visitor-mail:${teamId}` }] : [];
  }
}
