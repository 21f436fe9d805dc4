import { ForwardMigration } from './forward-migration.js';

export class Schemas1797724820000 extends ForwardMigration {
  protected readonly sql = `
    ALTER TABLE forms ADD schema json, ADD min_version integer;
    ALTER TABLE idempotency_keys RENAME redirect TO receipt;
    ALTER TABLE idempotency_keys ALTER receipt SET NOT NULL,
      ALTER receipt TYPE json USING json_strip_nulls(json_build_object('redirect', receipt));

    CREATE TABLE form_versions (
      form_id text COLLATE "C" REFERENCES forms ON DELETE CASCADE,
      version integer,
      schema json,
      created_at timestamptz(3) NOT NULL,
      PRIMARY KEY (form_id, version)
    );
    INSERT INTO form_versions SELECT id, version, NULL, created_at FROM forms;`;
}
