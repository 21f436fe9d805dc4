import { ForwardMigration } from './forward-migration.js';

export class AuditAndPlans1797724801000 extends ForwardMigration {
  protected readonly sql = `
    ALTER TABLE teams ADD limit_overrides json NOT NULL DEFAULT '{}', ADD deleted_at timestamptz(3);

    CREATE TABLE audit_entries (
      id text COLLATE "C" PRIMARY KEY,
      team_id text COLLATE "C" NOT NULL REFERENCES teams ON DELETE CASCADE,
      action text NOT NULL,
      target_id text COLLATE "C",
      details json NOT NULL,
      user_id text COLLATE "C",
      user_email text,
      token_id text COLLATE "C",
      ip text,
      created_at timestamptz(3) NOT NULL
    );
    CREATE INDEX ON audit_entries (team_id, created_at, id);`;
}
