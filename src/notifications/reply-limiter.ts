import { createHmac } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { Housekeeping } from '../platform/background/housekeeping.js';
import { Database } from '../platform/database/database.js';
import { Keyring } from '../platform/secrets/keyring.js';

const EXPIRED = `visitor_replies.claimed_at <= now() - interval '1 hour'`;

/** Anyone can type anyone's address into a form, so an address gets one automatic mail an hour from it. */
@Injectable()
export class ReplyLimiter {
  constructor(
    private readonly database: Database,
    private readonly keyring: Keyring,
    housekeeping: Housekeeping,
  ) {
    housekeeping.sweep('visitor_replies', EXPIRED);
  }

  /** Whether this mail may go now. Ask before each attempt: a retry keeps its turn and starts the hour anew. */
  async claim(formId: string, address: string, mailId: string): Promise<boolean> {
    const key = createHmac('sha256', this.keyring.key('visitor replies'))
      .update(`${formId} ${address}`)
      .digest('hex');
    const claimed = await this.database.rows(
      `INSERT INTO visitor_replies (key, mail_id, claimed_at) VALUES ($1, $2, now())
       ON CONFLICT (key) DO UPDATE SET mail_id = $2, claimed_at = now()
       WHERE visitor_replies.mail_id = $2 OR ${EXPIRED} RETURNING 1`,
      [key, mailId],
    );
    return claimed.length > 0;
  }
}
