import type { MigrationInterface, QueryRunner } from 'typeorm';

/** Migrations only go forward: undoing one would drop data, and the way back is a backup. */
export abstract class ForwardMigration implements MigrationInterface {
  protected abstract readonly sql: string;

  async up(runner: QueryRunner): Promise<void> {
    await runner.query(this.sql);
  }

  down(): Promise<void> {
    return Promise.reject(new Error('Migrations cannot be reverted; restore a backup instead.'));
  }
}
