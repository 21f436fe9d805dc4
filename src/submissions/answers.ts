import type { JsonObject, JsonValue } from '../platform/json/ordered-json.js';
import type { Schema } from '../schemas/schema.js';

/** One field of a submission, as webhooks and mail show it. */
export interface Answer {
  name: string;
  type: string;
  label: string;
  options: { value: string; label: string }[];
  /** Null for a blank. */
  value: JsonValue;
}

export function isBlank(value: JsonValue | undefined): boolean {
  if (value === null || value === undefined) return true;
  if (typeof value === 'object') return Object.values(value).every(isBlank);
  return typeof value === 'string' && value.trim() === '';
}

/** In the schema's order, or without one in the posted order. A file field's value lists the files' names. */
export function answersOf(
  payload: JsonObject,
  schema: Schema | null = null,
  files: readonly { field: string; original_name: string }[] = [],
): Answer[] {
  if (schema) {
    return schema.fields.map(({ name, type, label, options = [] }) => {
      const posted = Object.hasOwn(payload, name) ? payload[name]! : null;
      const value =
        type === 'file'
          ? files.filter(({ field }) => field === name).map((file) => file.original_name)
          : posted;
      return { name, type, label, options, value: isBlank(value) ? null : value };
    });
  }
  return Object.entries(payload).map(([name, value]) => ({
    name,
    type: typeof value === 'number' || typeof value === 'boolean' ? typeof value : 'text',
    label: name,
    options: [],
    value: isBlank(value) ? null : value,
  }));
}

/** The answer for a person to read: options by their labels, lists with commas, objects as JSON. */
export function answerText({ value, options }: Pick<Answer, 'value' | 'options'>): string {
  if (value === null) return '';
  if (Array.isArray(value)) return value.map((item) => answerText({ value: item, options })).join(', ');
  if (typeof value === 'object') return JSON.stringify(value);
  if (typeof value === 'boolean') return value ? 'Yes' : 'No';
  return options.find((option) => option.value === value)?.label ?? String(value);
}
