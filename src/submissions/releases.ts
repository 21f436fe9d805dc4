import { Injectable } from '@nestjs/common';
import type { Form } from '../forms/form.entity.js';
import type { Transaction } from '../platform/database/database.js';
import { JobHandlers } from '../platform/jobs/job-handlers.js';
import { JobKind } from '../platform/jobs/job-kind.js';
import { announce } from './announce.js';
import type { Arrival } from './holds.js';

/** Written when a form goes live. Each job sends one chunk of what was held, and writes the next job. */
export const RELEASE = new JobKind<{ formId: string }>('release');

const CHUNK_ROWS = 200;

@Injectable()
export class Releases {
  constructor(handlers: JobHandlers) {
    handlers.add(RELEASE, {
      runBatch: async (transaction, jobs) => {
        for (const { data } of jobs) await this.releaseChunk(transaction, data.formId);
      },
    });
  }

  private async releaseChunk(transaction: Transaction, formId: string): Promise<void> {
    const form = await transaction.first<Form>(`SELECT * FROM forms WHERE id = $1 AND activation = 'live'`, [
      formId,
    ]);
    if (!form) return;
    const rows = await transaction.rows<Arrival>(
      `UPDATE submissions SET hold = NULL WHERE id = ANY(ARRAY(
         SELECT id FROM submissions WHERE form_id = $1 AND hold = 'held' ORDER BY id LIMIT ${CHUNK_ROWS} FOR NO KEY UPDATE))
       RETURNING id, status`,
      [formId],
    );
    const owed = rows.filter(({ status }) => status === 'received').map(({ id }) => id);
    await announce(transaction, form, owed.sort(), form.ai !== null);
    if (rows.length > 0) await RELEASE.enqueue(transaction, { data: { formId } });
  }
}
