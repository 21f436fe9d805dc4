import { ForwardMigration } from './forward-migration.js';

export class Dispatch1797724810000 extends ForwardMigration {
  protected readonly sql = `
    ALTER TABLE submissions ADD unsent json;
    UPDATE submissions SET unsent = '{}' WHERE status = 'spam';`;
}
