import { Injectable } from '@nestjs/common';
import type { Transaction } from '../platform/database/database.js';
import { JobHandlers } from '../platform/jobs/job-handlers.js';
import { type Job, JobKind } from '../platform/jobs/job-kind.js';
import { Destinations, type SubmissionEvent } from './destinations.js';
import { Holds } from './holds.js';
import { formsOf } from './submission-views.js';
import type { Submission } from './submission.entity.js';

/** The one job that a submission's commit writes. */
export const DISPATCH = new JobKind<{ type: SubmissionEvent['type'] }>('dispatch');

type Waiting = Pick<Submission, 'id' | 'form_id' | 'status' | 'unsent' | 'hold'>;

/**
 * Turns a submission's job into the jobs of its destinations. `unsent` is cleared in the same transaction,
 * so a submission is announced once however often it moves between folders.
 */
@Injectable()
export class Dispatcher {
  constructor(
    private readonly destinations: Destinations,
    private readonly holds: Holds,
    handlers: JobHandlers,
  ) {
    handlers.add(DISPATCH, { runBatch: (transaction, jobs) => this.dispatch(transaction, jobs) });
  }

  private async dispatch(
    transaction: Transaction,
    jobs: Job<{ type: SubmissionEvent['type'] }>[],
  ): Promise<void> {
    const rows = await transaction.rows<Waiting>(
      'SELECT id, form_id, status, unsent, hold FROM submissions WHERE id = ANY($1) ORDER BY id FOR NO KEY UPDATE',
      [jobs.map(({ submission_id }) => submission_id)],
    );
    const forms = await formsOf(transaction, rows);
    const inactive = rows.filter(({ form_id }) => forms.get(form_id)!.activation !== 'live');
    const held = inactive.length > 0 ? await this.holds.sort(transaction, inactive) : new Set<string>();
    const byId = new Map(rows.map((row) => [row.id, row]));
    const events: SubmissionEvent[] = [];
    const announced = new Set<string>();
    for (const { data, submission_id } of jobs) {
      const row = byId.get(submission_id!);
      if (!row) continue;
      if (data.type === 'submission.created') {
        if (row.status !== 'received' || announced.has(row.id) || held.has(row.id)) continue;
        announced.add(row.id);
      }
      events.push({
        type: data.type,
        submissionId: row.id,
        form: forms.get(row.form_id)!,
        hints: row.unsent ?? {},
      });
    }
    await transaction.rows(`UPDATE submissions SET status = 'processed', unsent = NULL WHERE id = ANY($1)`, [
      [...announced],
    ]);
    await this.destinations.handOn(transaction, events);
  }
}
