import type { JsonValue } from '../platform/json/ordered-json.js';
import { answerText } from '../schemas/answers.js';
import type { Field } from '../schemas/schema.js';
import { distinctLabels } from './headers.js';

export type CellWording = (value: JsonValue) => JsonValue;

/** Puts options and ticks into words. Numbers stay numbers, and a list stays a list. */
export function labelledCell({ options = [] }: Pick<Field, 'options'>): CellWording {
  const texts = distinctLabels(options.map(({ value, label }) => [value, label]));
  const labels = new Map<JsonValue, string>(options.map(({ value }, index) => [value, texts[index]!]));
  const inWords: CellWording = (value) =>
    typeof value === 'boolean' ? answerText({ type: 'boolean', value }) : (labels.get(value) ?? value);
  return (value) => (Array.isArray(value) ? value.map(inWords) : inWords(value));
}
