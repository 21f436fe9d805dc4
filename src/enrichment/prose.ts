import { type JsonObject, type JsonValue, orderedObject } from '../platform/json/ordered-json.js';
import type { Answer } from '../schemas/answers.js';

const MIN_DETECTED_LENGTH = 40;
const MIN_LEAD = 0.03;

function isProse(text: string): boolean {
  const isAddress = !/\s/.test(text.trim()) && /@|:\/\//.test(text);
  return !isAddress && /\p{L}/u.test(text);
}

/** The payload with each piece of free text replaced. Keys, options, addresses and other types stay as they are. */
export function mapProse(
  payload: JsonObject,
  fields: Answer[],
  replace: (text: string) => string,
): JsonObject {
  const fixed = new Set(fields.filter(({ options }) => options.length > 0).map(({ name }) => name));
  const map = (value: JsonValue): JsonValue => {
    if (typeof value === 'string') return isProse(value) ? replace(value) : value;
    if (value === null || typeof value !== 'object') return value;
    if (Array.isArray(value)) return value.map(map);
    return orderedObject(Object.entries(value).map(([key, item]) => [key, map(item)]));
  };
  return orderedObject(
    Object.entries(payload).map(([key, value]) => [key, fixed.has(key) ? value : map(value)]),
  );
}

/** In the order in which `mapProse` visits them. */
export function proseOf(payload: JsonObject, fields: Answer[]): string[] {
  const texts: string[] = [];
  mapProse(payload, fields, (text) => (texts.push(text), text));
  return texts;
}

/** A language code, or nothing when the text is too short or too close to call. */
export async function detectLanguage(text: string): Promise<string | undefined> {
  if (text.length < MIN_DETECTED_LENGTH) return undefined;
  const { francAll } = await import('franc-min');
  const [best, second] = francAll(text);
  if (!best || best[0] === 'und' || best[1] - (second?.[1] ?? 0) < MIN_LEAD) return undefined;
  return new Intl.Locale(best[0]).language;
}
