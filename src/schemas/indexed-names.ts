import { specOf } from './field-types/registry.js';
import type { JsonValue } from './json-value.js';
import type { Schema } from './schema.js';

const INDEX = /\[(\d{1,20})\]$/;

/** The list field that a name such as `topics[0]` is an item of. The first schema that knows either name decides. */
export function listItemOf(
  posted: string,
  schemas: readonly (Schema | null)[],
): { name: string; index: number } | undefined {
  const mark = posted.endsWith(']') && INDEX.exec(posted);
  if (!mark) return undefined;
  const name = posted.slice(0, mark.index);
  for (const schema of schemas) {
    // A version without a schema keeps every name as it came.
    if (!schema || schema.honeypots.includes(posted)) return undefined;
    if (schema.fields.some((field) => field.name === posted)) return undefined;
    const list = schema.fields.find((field) => field.name === name);
    if (list) return specOf(list).jsonType === 'array' ? { name, index: Number(mark[1]) } : undefined;
  }
  return undefined;
}

/** The values with each list's items under its own name. An index only orders them, so gaps cost nothing. */
export function withListsGathered(
  values: Map<string, JsonValue>,
  schemas: readonly (Schema | null)[],
): Map<string, JsonValue> {
  const lists = new Map<string, { index: number; value: JsonValue }[]>();
  for (const [posted, value] of values) {
    const item = listItemOf(posted, schemas);
    if (!item) continue;
    if (!lists.has(item.name)) lists.set(item.name, []);
    lists.get(item.name)!.push({ index: item.index, value });
  }
  if (lists.size === 0) return values;

  const gathered = new Map<string, JsonValue>();
  for (const [posted, value] of values) gathered.set(listItemOf(posted, schemas)?.name ?? posted, value);
  for (const [name, items] of lists) {
    const inOrder = items.sort((a, b) => a.index - b.index).map(({ value }) => value);
    gathered.set(name, [values.get(name) ?? [], ...inOrder].flat());
  }
  return gathered;
}
