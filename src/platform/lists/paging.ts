import type { ObjectLiteral, SelectQueryBuilder } from 'typeorm';
import { invalidRequest } from '../errors/api-error.js';
import { Text, WholeNumber } from '../input/fields.js';
import { Shown } from '../openapi/shown.js';

export class PageQuery {
  @WholeNumber({ min: 1, max: 100_000, description: 'Default 1. For long lists, use `cursor`.' })
  page?: number;

  @WholeNumber({ min: 1, max: 100, description: 'Default 25.' })
  per_page?: number;

  @Text({ max: 200, description: '`next_cursor` of the page before.' })
  cursor?: string;
}

export class PageMeta {
  @Shown(1, 'Null on a cursor page.', { nullable: true }) page!: number | null;
  @Shown(25) per_page!: number;
  @Shown(42, 'Null on a cursor page, and for submissions under a search or date filter.', { nullable: true })
  total!: number | null;
  @Shown('MTc3OTIwMjgwMDAwMC5zdWJfMDFK', 'Null on the last page.', { nullable: true }) next_cursor!:
    string | null;
  @Shown(
    true,
    'Only on a page that ends early because its items are large. `next_cursor` leads to the rest.',
    { optional: true },
  )
  cut_short?: boolean;
}

export interface Page<Item> {
  data: Item[];
  meta: PageMeta;
}

/** A row's place in a newest-first list. */
export interface Position {
  time: Date;
  id: string;
}

export interface ListKind {
  /** False for a list whose every page has a number. */
  hasCursors?: boolean;
}

export class Paging {
  readonly after: Position | undefined;
  readonly offset: number;
  /** One more than a page, to learn whether another follows. */
  readonly fetchCount: number;
  readonly size: number;
  /** The caller asked for a page by its number. */
  readonly isNumbered: boolean;
  /** The caller may have asked for the first page without a number, and got it cut short. */
  readonly mayFollowShortPage: boolean;
  private readonly page: number;

  constructor({ page, per_page: size = 25, cursor }: PageQuery, { hasCursors = true }: ListKind = {}) {
    if (cursor !== undefined && page !== undefined)
      throw invalidRequest({ page: ['Cannot be combined with "cursor".'] });
    this.after = cursor === undefined ? undefined : decodeCursor(cursor);
    this.page = page ?? 1;
    this.isNumbered = page !== undefined;
    this.mayFollowShortPage = hasCursors && this.page > 1;
    this.size = size;
    this.offset = (this.page - 1) * size;
    this.fetchCount = size + 1;
  }

  toPage<Row>(
    rows: Row[],
    total: number | null,
    positionOf: (row: Row) => Position,
    count: number = this.size,
  ): Page<Row> {
    const last = rows.length > count ? rows[count - 1] : undefined;
    const next_cursor = last === undefined ? null : encodeCursor(positionOf(last));
    const page = this.after ? null : this.page;
    return { data: rows.slice(0, count), meta: { page, per_page: this.size, total, next_cursor } };
  }
}

/** One page of a TypeORM query, newest first. */
export async function findPage<Row extends ObjectLiteral & { id: string; created_at: Date }>(
  rows: SelectQueryBuilder<Row>,
  query: PageQuery,
): Promise<Page<Row>> {
  const paging = new Paging(query);
  const total = paging.after ? null : await rows.getCount();
  const [time, id] = [`${rows.alias}.created_at`, `${rows.alias}.id`];
  if (paging.after) rows.andWhere(`(${time}, ${id}) < (:time, :id)`, paging.after);
  rows.orderBy(time, 'DESC').addOrderBy(id, 'DESC').offset(paging.offset).limit(paging.fetchCount);
  return paging.toPage(await rows.getMany(), total, (row) => ({ time: row.created_at, id: row.id }));
}

export function mapPage<Row, Item>(page: Page<Row>, present: (row: Row) => Item): Page<Item> {
  return { data: page.data.map(present), meta: page.meta };
}

function encodeCursor({ time, id }: Position): string {
  return Buffer.from(`${time.getTime()}.${id}`).toString('base64url');
}

function decodeCursor(cursor: string): Position {
  const [, time, id] = /^(\d{1,14})\.(\w{1,40})$/.exec(Buffer.from(cursor, 'base64url').toString()) ?? [];
  if (id === undefined) throw invalidRequest({ cursor: ['Must be the "next_cursor" of an earlier page.'] });
  return { time: new Date(Number(time)), id };
}
