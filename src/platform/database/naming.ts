import { DefaultNamingStrategy, type Table } from 'typeorm';

/** The names that PostgreSQL itself gives, so that migrations need not spell them out. */
export class PostgresNaming extends DefaultNamingStrategy {
  override primaryKeyName(table: Table | string): string {
    return this.name(table, [], 'pkey');
  }

  override uniqueConstraintName(table: Table | string, columns: string[]): string {
    return this.name(table, columns, 'key');
  }

  override foreignKeyName(table: Table | string, columns: string[]): string {
    return this.name(table, columns, 'fkey');
  }

  override indexName(table: Table | string, columns: string[]): string {
    return this.name(table, columns, 'idx');
  }

  private name(table: Table | string, columns: string[], suffix: string): string {
    return [this.getTableName(table), ...columns, suffix].join('_');
  }
}
