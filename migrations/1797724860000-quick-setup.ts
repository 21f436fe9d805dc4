import { ForwardMigration } from './forward-migration.js';

export class QuickSetup1797724860000 extends ForwardMigration {
  protected readonly sql = `
    ALTER TABLE forms ADD activation text NOT NULL DEFAULT 'live';
    ALTER TABLE submissions ADD hold text;
    CREATE INDEX submissions_form_id_id_idx ON submissions (form_id, id) WHERE hold = 'held';
    CREATE TABLE form_setups (
      form_id text COLLATE "C" PRIMARY KEY REFERENCES forms ON DELETE CASCADE,
      email text NOT NULL,
      domain text NOT NULL,
      passed integer NOT NULL,
      verified_at timestamptz(3),
      told_at timestamptz(3),
      warned_at timestamptz(3),
      created_at timestamptz(3) NOT NULL
    );
    CREATE INDEX form_setups_email_domain_idx ON form_setups (email, domain);
    CREATE TABLE setup_links (
      token_hash text COLLATE "C" PRIMARY KEY,
      form_id text COLLATE "C" NOT NULL REFERENCES forms ON DELETE CASCADE
    );
    CREATE INDEX setup_links_form_id_idx ON setup_links (form_id);`;
}
