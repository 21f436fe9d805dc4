import { Injectable } from '@nestjs/common';
import type { Form } from '../forms/form.entity.js';
import { recipientsOf } from '../forms/recipients.js';
import type { Transaction } from '../platform/database/database.js';
import { newId } from '../platform/ids.js';
import { type Destination, Destinations, type SubmissionEvent } from '../submissions/destinations.js';
import { MailRecords } from '../submissions/mail-records.js';
import { MAIL_KINDS, type MailRecord } from '../submissions/submission.entity.js';
import { FORM_MAIL } from './mail-sender.js';

function kindsOwedBy(form: Form): MailRecord['kind'][] {
  const owes = { notification: recipientsOf(form).length > 0, autoresponse: form.autoresponder !== null };
  return MAIL_KINDS.filter((kind) => owes[kind]);
}

export function newRecord(kind: MailRecord['kind']): MailRecord {
  return { id: newId('mail'), kind, status: 'pending', attempts: 0, error: null, sent_at: null };
}

@Injectable()
export class MailDestination implements Destination {
  constructor(
    private readonly records: MailRecords,
    destinations: Destinations,
  ) {
    destinations.add(this);
  }

  wants(form: Form): boolean {
    return kindsOwedBy(form).length > 0;
  }

  async handOn(transaction: Transaction, events: SubmissionEvent[]): Promise<void> {
    const owed = events
      .filter(({ type, form }) => type === 'submission.created' && this.wants(form))
      .map((event) => ({ ...event, mails: kindsOwedBy(event.form).map(newRecord) }));
    if (owed.length === 0) return;
    await this.records.open(
      transaction,
      owed.map(({ submissionId, mails }) => ({ id: submissionId, mails })),
    );
    const jobs = owed.flatMap(({ submissionId, form, hints, mails }) =>
      mails.map(({ id }) => ({ data: { mailId: id, hints }, group: form.team_id, submissionId })),
    );
    await FORM_MAIL.enqueue(transaction, ...jobs);
  }
}
