import { unescape } from 'node:querystring';
import type { Queries } from '../platform/database/database.js';
import type { JsonValue } from '../platform/json/ordered-json.js';
import { foldCase, searchTextOf } from '../submissions/search-text.js';
import { SUBMISSION_STATUSES } from '../submissions/submission.entity.js';
import { addressMatcher } from './address-match.js';

const WINDOW_ROWS = 5000;
const BATCH_ROWS = 200;

interface Position {
  submitted_at: Date | '-infinity' | 'infinity';
  id: string;
}

interface Candidate {
  id: string;
  search_text: string;
  referer: string | null;
  hints: JsonValue;
}

const AFTER = 'form_id = $1 AND status = wanted AND (submitted_at, id) > ($3, $4)';

// A window spans all statuses, so a submission that changes its folder meanwhile is still met exactly once.
const WINDOW_END = `
  SELECT last.* FROM unnest($2::text[]) AS wanted, LATERAL (
    SELECT submitted_at, id FROM submissions WHERE ${AFTER} ORDER BY 1, 2 OFFSET ${WINDOW_ROWS - 1} LIMIT 1) AS last
  ORDER BY 1, 2 LIMIT 1`;

const CANDIDATES = `
  SELECT found.id FROM unnest($2::text[]) AS wanted, LATERAL (
    SELECT id FROM submissions WHERE ${AFTER} AND (submitted_at, id) <= ($5, $6)
      AND (strpos(search_text, $7) > 0 OR unsent::text LIKE '%@%' OR referer ~ '@|%40'
           OR reply_to IS NOT NULL
           OR EXISTS (SELECT FROM jobs WHERE submission_id = submissions.id AND data::text LIKE '%@%'))
    ORDER BY submitted_at, id) AS found`;

// Mail hints, such as the subject, move from the submission to its mail's job.
const TEXTS = `
  SELECT id, search_text, referer,
         json_build_array(unsent, reply_to, (SELECT json_agg(data) FROM jobs WHERE submission_id = submissions.id)) AS hints
  FROM submissions WHERE id = ANY($1)`;

/** The ids of the form's submissions that hold the address, a few at a time. Each query is short and locks nothing. */
export async function* holdersOf(
  queries: Queries,
  formId: string,
  address: string,
): AsyncGenerator<string[]> {
  const matches = addressMatcher(address);
  const holds = ({ search_text, referer, hints }: Candidate): boolean =>
    [search_text, searchTextOf(hints), unescape(referer ?? '')].some(matches);

  let start: Position = { submitted_at: '-infinity', id: '' };
  while (start.submitted_at !== 'infinity') {
    const after: unknown[] = [formId, SUBMISSION_STATUSES, start.submitted_at, start.id];
    const end: Position = (await queries.first<Position>(WINDOW_END, after)) ?? {
      submitted_at: 'infinity',
      id: '',
    };
    const found = await queries.rows<{ id: string }>(CANDIDATES, [
      ...after,
      end.submitted_at,
      end.id,
      foldCase(address),
    ]);
    while (found.length > 0) {
      const batch = await queries.rows<Candidate>(TEXTS, [found.splice(0, BATCH_ROWS).map(({ id }) => id)]);
      const ids = batch.filter(holds).map(({ id }) => id);
      if (ids.length > 0) yield ids;
    }
    start = end;
  }
}
