import type { Parameters } from '../platform/database/parameters.js';
import { resolveTimeRange } from '../platform/input/time-range.js';
import type { LabelMatches } from './label-search.js';
import { searchedText } from './search-text.js';
import { SUBMISSION_STATUSES, type SubmissionStatus } from './submission.entity.js';
import type { SubmissionFilters } from './submission.input.js';

export function statusesOf({ folder, status }: SubmissionFilters): SubmissionStatus[] {
  const shown = folder ?? (status === 'spam' ? 'spam' : 'inbox');
  return SUBMISSION_STATUSES.filter(
    (candidate) =>
      (shown === 'all' || (shown === 'spam') === (candidate === 'spam')) &&
      (status ?? candidate) === candidate,
  );
}

/** SQL conditions on `submissions` for the time range and the search. */
export function narrowingConditions(
  filters: SubmissionFilters,
  parameters: Parameters,
  labels: LabelMatches | undefined,
): string[] {
  const { since, until } = resolveTimeRange(filters);
  const conditions: string[] = [];
  if (since) conditions.push(`submitted_at >= ${parameters.add(since.toJSDate())}`);
  if (until) conditions.push(`submitted_at <= ${parameters.add(until.toJSDate())}`);
  if (filters.q) conditions.push(searchCondition(filters.q, parameters, labels));
  return conditions;
}

function searchCondition(q: string, parameters: Parameters, labels: LabelMatches | undefined): string {
  const literal = searchedText(q).replace(/[\\%_]/g, '\\$&');
  const ways = [
    `search_text LIKE ${parameters.add(`%${literal}%`)}`,
    // An upgrade fills this column and leaves `search_text` as it was.
    `strpos(lower(reply_to COLLATE "C"), ${parameters.add(q.normalize().toLowerCase())}) > 0`,
  ];
  if (labels) {
    const [matches, version] = [
      `${parameters.add(JSON.stringify(labels))}::jsonb`,
      `(form_id || ' ' || version)`,
    ];
    ways.push(`(${matches} ? ${version} AND EXISTS (
      SELECT FROM jsonb_each(${matches} -> ${version}) AS field (name, options)
      WHERE (payload -> field.name)::jsonb ?| ARRAY(SELECT jsonb_array_elements_text(field.options))))`);
  }
  return `(${ways.join(' OR ')})`;
}
