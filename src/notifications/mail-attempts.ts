import { Injectable } from '@nestjs/common';
import { Log } from '../platform/logging/log.js';
import { MailTransport } from '../platform/mailer/mail-transport.js';
import type { IdentifiedMail } from '../platform/mailer/mail.js';

export const NO_RECIPIENT = 'The form has no confirmed recipient.';

export interface Attempt {
  reached: string[];
  /** Our own words: the mail server's may name hidden recipients and the operator's hosts. */
  error: string | null;
}

@Injectable()
export class MailAttempts {
  constructor(
    private readonly transport: MailTransport,
    private readonly log: Log,
  ) {}

  async make(mail: IdentifiedMail, recipients: string[]): Promise<Attempt> {
    try {
      const refused = await this.transport.send(mail, recipients);
      return {
        reached: recipients.filter((address) => !refused.includes(address)),
        error:
          refused.length > 0
            ? `The mail server refused ${refused.length} of ${recipients.length} recipients.`
            : null,
      };
    } catch (error) {
      const { code, responseCode } = error as { code?: string; responseCode?: number };
      this.log.warn("A form's mail failed", { mail_id: mail.id, code, smtp_status: responseCode });
      const cause = responseCode
        ? `The mail server answered ${responseCode}.`
        : `The mail could not be handed over (${code ?? 'unknown cause'}).`;
      return { reached: [], error: cause };
    }
  }
}
