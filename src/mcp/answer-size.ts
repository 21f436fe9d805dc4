import { invalidRequest } from '../platform/errors/api-error.js';
import { type JsonObject, type JsonValue, orderedObject } from '../platform/json/ordered-json.js';

export const MAX_ANSWER_CHARACTERS = 200_000;

/** Only content is cut. A form's settings stay whole, since an agent may send them back. */
const CONTENT_KEYS = ['payload', 'extra_fields', 'text', 'request_body', 'response_body'];
const CONTENT_LENGTHS = [100_000, 20_000, 5_000, 1_000, 200];

/** The answer within the limit. A page keeps all its items, so that its cursor skips none. */
export function fitted(answer: JsonObject): JsonObject {
  const fits = (value: JsonValue): boolean => JSON.stringify(value).length <= MAX_ANSWER_CHARACTERS;
  if (fits(answer)) return answer;
  for (const length of CONTENT_LENGTHS) {
    const shorter = withShortContent(answer, length) as JsonObject;
    if (!fits(shorter)) continue;
    const truncated = `The answer was too large, so each payload or body is cut to about ${length} characters, and later fields may be missing. Ask for fewer items, or use export_submissions.`;
    return { truncated, ...shorter };
  }
  if (!Array.isArray(answer.data) || answer.data.length < 2) return answer;
  throw invalidRequest({
    per_page: [`This page is larger than ${MAX_ANSWER_CHARACTERS} characters. Ask for fewer items.`],
  });
}

function withShortContent(value: JsonValue, length: number): JsonValue {
  if (value === null || typeof value !== 'object') return value;
  if (Array.isArray(value)) return value.map((item) => withShortContent(item, length));
  return orderedObject(
    Object.entries(value).map(([key, item]) => [
      key,
      CONTENT_KEYS.includes(key) ? cut(item, { left: length }) : withShortContent(item, length),
    ]),
  );
}

function cut(value: JsonValue, budget: { left: number }): JsonValue {
  if (typeof value === 'string') {
    // Half of what is left at most, so that one long field does not push out those after it.
    const kept = shortText(value, Math.max(40, Math.floor(budget.left / 2)));
    budget.left -= kept.length;
    return kept;
  }
  if (value === null || typeof value !== 'object') return value;
  const entries: [string, JsonValue][] = [];
  for (const [key, item] of Object.entries(value)) {
    budget.left -= key.length + 8;
    if (budget.left < 0) break;
    entries.push([key, cut(item, budget)]);
  }
  return Array.isArray(value) ? entries.map(([, item]) => item) : orderedObject(entries);
}

export function shortText(text: string, length: number): string {
  return text.length <= length ? text : `${text.slice(0, length).replace(/[\uD800-\uDBFF]$/, '')}…`;
}
