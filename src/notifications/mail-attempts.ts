import { Injectable } from '@nestjs/common';
import { Log } from '../platform/logging/log.js';
import { loggedFacts } from '../platform/mailer/mail-failure.js';
import { MailTransport } from '../platform/mailer/mail-transport.js';
import type { IdentifiedMail } from '../platform/mailer/mail.js';

export const NO_RECIPIENT = 'The form has no confirmed recipient.';

export interface Attempt {
  reached: string[];
  /** Those who were refused for good. */
  refused: string[];
  /** Our own words: the mail server's may name hidden recipients and the operator's hosts. */
  error: string | null;
  /** Whether another attempt could reach anyone. */
  mayRetry: boolean;
}

@Injectable()
export class MailAttempts {
  constructor(
    private readonly transport: MailTransport,
    private readonly log: Log,
  ) {}

  async make(mail: IdentifiedMail, recipients: string[], withinMs?: number): Promise<Attempt> {
    const { reached, refused, failure } = await this.transport.send(mail, { onlyTo: recipients, withinMs });
    if (!failure) return { reached, refused, error: null, mayRetry: false };
    this.log.warn("A form's mail failed", { mail_id: mail.id, ...loggedFacts(failure) });
    const others =
      reached.length > 0 ? ` It took the mail for ${reached.length} of ${recipients.length}.` : '';
    return { reached, refused, error: failure.summary + others, mayRetry: !failure.final };
  }
}
