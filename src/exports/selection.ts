import type pg from 'pg';
import { Parameters } from '../platform/database/parameters.js';
import { narrowingConditions, statusesOf } from '../submissions/submission-filter.js';
import type { SubmissionStatus } from '../submissions/submission.entity.js';
import type { SubmissionFilters } from '../submissions/submission.input.js';
import type { Snapshot } from './snapshots.js';

export interface FoundName {
  name: string;
  is_file: boolean;
}

/** The submissions of one form that pass the filters, in a snapshot. */
export class Selection {
  private readonly values: unknown[];
  private readonly statuses: SubmissionStatus[];
  private readonly conditions: string;
  private readonly where: string;

  constructor(
    private readonly snapshot: Snapshot,
    formId: string,
    filters: SubmissionFilters,
  ) {
    const parameters = new Parameters();
    this.conditions = [
      `form_id = ${parameters.add(formId)}`,
      ...narrowingConditions(filters, parameters),
    ].join(' AND ');
    this.values = parameters.values;
    this.statuses = statusesOf(filters);
    this.where = `${this.conditions} AND status = ANY('{${this.statuses.join()}}')`;
  }

  /** The count of rows for each version of the form. */
  versions(): Promise<{ version: number; count: number }[]> {
    return this.snapshot.rows(
      `SELECT version, count(*) FROM submissions WHERE ${this.where} GROUP BY 1`,
      this.values,
    );
  }

  /** In order of first appearance. It reads one row of each shape, and every row that has none. */
  names(limit: number): Promise<FoundName[]> {
    return this.snapshot.rows(
      `WITH shapes AS MATERIALIZED (
         SELECT shape, min(id) AS id FROM submissions WHERE ${this.where} GROUP BY shape
       ), samples AS (
         SELECT id, ARRAY(SELECT json_object_keys(payload)) AS keys, files
         FROM shapes JOIN submissions USING (id) WHERE shapes.shape IS NOT NULL
         UNION ALL
         SELECT id, ARRAY(SELECT json_object_keys(payload)), files FROM submissions
         WHERE ${this.where} AND shape IS NULL AND EXISTS (SELECT FROM shapes WHERE shape IS NULL)
       ), lists AS (
         SELECT min(id) AS id, keys, CASE WHEN files IS NOT NULL THEN
           ARRAY(SELECT file ->> 'field' FROM json_array_elements(files) AS file) END AS fields
         FROM samples GROUP BY 2, 3
       )
       SELECT name, place > cardinality(keys) AS is_file
       FROM lists, unnest(keys || fields) WITH ORDINALITY AS found (name, place)
       GROUP BY 1, 2 ORDER BY min(id || lpad(place::text, 6, '0')) LIMIT ${limit}`,
      this.values,
    );
  }

  /** Newest first. `columns` must hold `id` and `submitted_at`. */
  async *read<Row>(
    columns: string,
    parsing: { rowMode?: 'array'; types?: pg.CustomTypesConfig } = {},
  ): AsyncGenerator<Row[]> {
    if (this.statuses.length === 0) return;
    // Each status is one ordered range of the index. Merging them needs no sort, so the first row comes at once.
    const order = 'ORDER BY submitted_at DESC, id DESC';
    const ranges = this.statuses.map(
      (status) =>
        `(SELECT ${columns} FROM submissions WHERE ${this.conditions} AND status = '${status}' ${order})`,
    );
    await this.snapshot.rows('SET LOCAL enable_sort = off; SET LOCAL max_parallel_workers_per_gather = 0');
    const text = `SELECT * FROM (${ranges.join(' UNION ALL ')}) AS ranges ${order}`;
    yield* this.snapshot.batches<Row>({ text, values: this.values, ...parsing });
  }
}
