import { hash } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { Database } from '../platform/database/database.js';
import type { FieldOrder } from './field-order.entity.js';

export const MAX_ORDERED_NAMES = 5000;
const MAX_CACHED = 20_000;

const APPEND = `
  INSERT INTO field_orders AS old (form_id, name_hashes) VALUES ($1, $2)
  ON CONFLICT (form_id) DO UPDATE SET name_hashes = (old.name_hashes || ARRAY(
    SELECT name FROM unnest(excluded.name_hashes) WITH ORDINALITY AS arrived (name, place)
    WHERE name NOT IN (SELECT unnest(old.name_hashes)) ORDER BY place))[1:${MAX_ORDERED_NAMES}]
  RETURNING cardinality(name_hashes) AS count`;

/** Equal for submissions with the same names, so that an export finds its columns in one of each. */
export function shapeOf(keys: string[], fileFields: string[], extras: string[]): string {
  return hash('sha256', JSON.stringify([keys, fileFields, ...extras])).slice(0, 32);
}

function nameHash(formId: string, name: string): string {
  return hash('sha256', formId + name, 'base64url').slice(0, 11);
}

@Injectable()
export class FieldOrders {
  /** Shapes that were noted, and the ids of forms whose list is full. */
  private readonly settled = new Set<string>();

  constructor(private readonly database: Database) {}

  /** For intake: one query for a new shape, and none after that. It never fails, as an export adds what is missing. */
  async note(formId: string, shape: string, names: string[]): Promise<void> {
    const key = formId + shape;
    if (this.settled.has(key) || this.settled.has(formId)) return;
    if (this.settled.size >= MAX_CACHED) this.settled.clear();
    this.settled.add(key);
    await this.append(formId, names).catch(() => this.settled.delete(key));
  }

  /** Names that the form has seen before keep their place. */
  async append(formId: string, names: string[]): Promise<void> {
    const hashes = [...new Set(names)].slice(0, MAX_ORDERED_NAMES).map((name) => nameHash(formId, name));
    const { count } = await this.database.one<{ count: number }>(APPEND, [formId, hashes]);
    if (count >= MAX_ORDERED_NAMES) this.settled.add(formId);
  }

  async read(formId: string): Promise<{ isFull: boolean; placeOf: (name: string) => number | undefined }> {
    const order = await this.database.first<FieldOrder>('SELECT * FROM field_orders WHERE form_id = $1', [
      formId,
    ]);
    const places = new Map(order?.name_hashes.map((name, place) => [name, place]));
    return {
      isFull: places.size >= MAX_ORDERED_NAMES,
      placeOf: (name) => places.get(nameHash(formId, name)),
    };
  }
}
