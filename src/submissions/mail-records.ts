import { Injectable } from '@nestjs/common';
import { Database, type Transaction } from '../platform/database/database.js';
import type { MailRecord, Submission } from './submission.entity.js';

type Mails = Pick<Submission, 'mails'>;

/** Keeps each mail's outcome on its submission. */
@Injectable()
export class MailRecords {
  constructor(private readonly database: Database) {}

  async open(transaction: Transaction, submissions: { id: string; mails: MailRecord[] }[]): Promise<void> {
    await transaction.rows(
      `UPDATE submissions SET mails = owed.mails FROM json_to_recordset($1) AS owed (id text, mails json)
       WHERE submissions.id = ANY($2) AND submissions.id = owed.id`,
      [JSON.stringify(submissions), submissions.map(({ id }) => id)],
    );
  }

  async find(submissionId: string, mailId: string): Promise<MailRecord | undefined> {
    const row = await this.database.first<Mails>('SELECT mails FROM submissions WHERE id = $1', [
      submissionId,
    ]);
    return row?.mails?.find(({ id }) => id === mailId);
  }

  async save(submissionId: string, record: MailRecord): Promise<void> {
    // One statement, because the submission's other mail may be saved at the same moment.
    await this.database.rows(
      `UPDATE submissions SET
         mails = (SELECT json_agg(CASE WHEN mail->>'id' = $2 THEN $3::json ELSE mail END ORDER BY position)
                  FROM json_array_elements(mails) WITH ORDINALITY AS entries (mail, position)),
         status = CASE WHEN $4 AND status <> 'spam' THEN 'failed' ELSE status END
       WHERE id = $1`,
      [
        submissionId,
        record.id,
        JSON.stringify(record),
        record.kind === 'notification' && record.status === 'dead',
      ],
    );
  }
}
