import { ForwardMigration } from './forward-migration.js';

export class Previews1797724845000 extends ForwardMigration {
  protected readonly sql = `
    CREATE TABLE form_previews (
      token_hash text COLLATE "C" PRIMARY KEY,
      form_id text COLLATE "C" NOT NULL REFERENCES forms ON DELETE CASCADE,
      schema json NOT NULL,
      expires_at timestamptz(3) NOT NULL
    );
    CREATE INDEX form_previews_by_form ON form_previews (form_id);`;
}
