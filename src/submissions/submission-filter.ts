import type { Parameters } from '../platform/database/parameters.js';
import { resolveTimeRange } from '../platform/input/time-range.js';
import { foldCase, VALUE_SEPARATOR } from './search-text.js';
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
export function narrowingConditions(filters: SubmissionFilters, parameters: Parameters): string[] {
  const { since, until } = resolveTimeRange(filters);
  const conditions: string[] = [];
  if (since) conditions.push(`submitted_at >= ${parameters.add(since.toJSDate())}`);
  if (until) conditions.push(`submitted_at <= ${parameters.add(until.toJSDate())}`);
  if (filters.q) {
    const literal = foldCase(filters.q.replaceAll(VALUE_SEPARATOR, ' ')).replace(/[\\%_]/g, '\\$&');
    conditions.push(`search_text LIKE ${parameters.add(`%${literal}%`)}`);
  }
  return conditions;
}
