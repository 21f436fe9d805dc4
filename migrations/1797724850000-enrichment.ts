import { ForwardMigration } from './forward-migration.js';

export class Enrichment1797724850000 extends ForwardMigration {
  protected readonly sql = `
    ALTER TABLE forms ADD ai json;
    ALTER TABLE submissions ADD translation json, ADD reply json, ADD processing json, ADD spam_check text;
    CREATE TABLE knowledge_bases (
      id text COLLATE "C" PRIMARY KEY,
      team_id text COLLATE "C" NOT NULL REFERENCES teams ON DELETE CASCADE,
      name text NOT NULL,
      content text NOT NULL,
      created_at timestamptz(3) NOT NULL,
      updated_at timestamptz(3) NOT NULL
    );
    CREATE INDEX ON knowledge_bases (team_id, created_at, id);
    CREATE TABLE credit_usage (
      team_id text COLLATE "C" NOT NULL REFERENCES teams ON DELETE CASCADE,
      period text COLLATE "C" NOT NULL,
      spent bigint NOT NULL,
      PRIMARY KEY (team_id, period)
    );
    CREATE TABLE credit_holds (
      team_id text COLLATE "C" NOT NULL REFERENCES teams ON DELETE CASCADE,
      purpose text COLLATE "C" NOT NULL,
      holder text NOT NULL,
      period text COLLATE "C" NOT NULL,
      credits integer NOT NULL,
      expires_at timestamptz(3) NOT NULL,
      PRIMARY KEY (team_id, purpose)
    );`;
}
