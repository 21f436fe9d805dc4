import { ForwardMigration } from './forward-migration.js';

export class Exports1797724830000 extends ForwardMigration {
  protected readonly sql = `
    ALTER TABLE submissions ADD shape uuid;

    CREATE TABLE field_orders (
      form_id text COLLATE "C" PRIMARY KEY REFERENCES forms ON DELETE CASCADE,
      name_hashes text[] NOT NULL
    );`;
}
