import { Injectable } from '@nestjs/common';
import type { Caller } from '../access/caller.js';
import { FormFinder } from '../forms/form-finder.js';
import { Database } from '../platform/database/database.js';
import { Parameters } from '../platform/database/parameters.js';
import { type Page, Paging } from '../platform/lists/paging.js';
import { LabelSearch } from './label-search.js';
import { narrowingConditions, statusesOf } from './submission-filter.js';
import { SubmissionPresenter } from './submission-presenter.js';
import type { SubmissionStatus } from './submission.entity.js';
import type { SubmissionsQuery } from './submission.input.js';
import { type StoredSubmission, SUBMISSION_COLUMNS, type SubmissionResource } from './submission.resource.js';

@Injectable()
export class SubmissionLists {
  constructor(
    private readonly database: Database,
    private readonly presenter: SubmissionPresenter,
    private readonly forms: FormFinder,
    private readonly labels: LabelSearch,
  ) {}

  /** One form's submissions, or without `form` those of every form that the caller sees. */
  async list(
    caller: Caller,
    form: string | undefined,
    query: SubmissionsQuery,
  ): Promise<Page<SubmissionResource>> {
    const formIds = await this.forms.ids(caller, form);
    const statuses = statusesOf(query);
    const paging = new Paging(query);
    const parameters = new Parameters();
    const conditions = narrowingConditions(query, parameters, await this.labels.matches(formIds, query.q));
    if (paging.after) {
      conditions.push(
        `(submitted_at, id) < (${parameters.add(paging.after.time)}, ${parameters.add(paging.after.id)})`,
      );
    }

    // Each pair of form and status is one ordered range of the index, of which only the top is read.
    const sql = `
      SELECT ${SUBMISSION_COLUMNS} FROM submissions WHERE id = ANY(ARRAY(
        SELECT newest.id
        FROM unnest(${parameters.add(formIds)}::text[]) AS wanted_form,
             unnest(${parameters.add(statuses)}::text[]) AS wanted_status,
             LATERAL (
               SELECT id, submitted_at FROM submissions
               WHERE ${['form_id = wanted_form', 'status = wanted_status', ...conditions].join(' AND ')}
               ORDER BY submitted_at DESC, id DESC LIMIT ${paging.offset + paging.fetchCount}
             ) AS newest
        ORDER BY newest.submitted_at DESC, newest.id DESC OFFSET ${paging.offset} LIMIT ${paging.fetchCount}))
      ORDER BY submitted_at DESC, id DESC`;
    const [rows, total] = await Promise.all([
      this.database.rows<StoredSubmission>(sql, parameters.values),
      conditions.length === 0 ? this.total(formIds, statuses) : null,
    ]);
    const { data, meta } = paging.toPage(rows, total, (row) => ({ time: row.submitted_at, id: row.id }));
    return { data: await this.presenter.all(data), meta };
  }

  private async total(formIds: string[], statuses: SubmissionStatus[]): Promise<number> {
    // Nearly all of an inbox is `processed`, so that count is what the few others leave of the total.
    const hasProcessed = statuses.includes('processed');
    const counted = (['received', 'failed'] as const).filter(
      (status) => statuses.includes(status) !== hasProcessed,
    );
    const { inbox, spam, others } = await this.database.one<{ inbox: number; spam: number; others: number }>(
      `SELECT coalesce(sum(inbox), 0)::bigint AS inbox, coalesce(sum(spam), 0)::bigint AS spam,
              (SELECT count(*) FROM submissions WHERE form_id = ANY($1) AND status = ANY($2)) AS others
       FROM form_totals WHERE form_id = ANY($1)`,
      [formIds, counted],
    );
    return (hasProcessed ? inbox - others : others) + (statuses.includes('spam') ? spam : 0);
  }
}
