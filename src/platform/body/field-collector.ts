import type { JsonValue } from '../json/ordered-json.js';
import { tooManyFields } from './body-errors.js';
import { MAX_FIELDS } from './limits.js';

/** In posted order. */
export type Fields = Map<string, JsonValue>;

/** The name without the `[]` that marks a list in form encodings. */
export function withoutListMark(name: string): string {
  return name.length > 2 && name.endsWith('[]') ? name.slice(0, -2) : name;
}

/** Gathers named values. A repeated name becomes a list where it first appeared. */
export class FieldCollector {
  readonly fields: Fields = new Map();
  /** The lists made here, as opposed to a JSON value that is an array itself. */
  private lists: Map<string, JsonValue[]> | undefined;
  private count = 0;

  constructor(private readonly limit: number = MAX_FIELDS) {}

  add(name: string, value: JsonValue, asList: boolean = false): void {
    if (++this.count > this.limit) throw tooManyFields();
    const earlier = this.fields.get(name);
    if (earlier === undefined && !asList) {
      this.fields.set(name, value);
      return;
    }
    this.lists ??= new Map();
    let list = this.lists.get(name);
    if (!list) {
      list = earlier === undefined ? [] : [earlier];
      this.lists.set(name, list);
      this.fields.set(name, list);
    }
    list.push(value);
  }

  addFormField(name: string, value: string): void {
    const bareName = withoutListMark(name);
    this.add(bareName, value, bareName !== name);
  }
}
