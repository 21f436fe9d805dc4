import { ForwardMigration } from './forward-migration.js';

export class OAuth1797724851000 extends ForwardMigration {
  protected readonly sql = `
    CREATE TABLE oauth_clients (
      id text COLLATE "C" PRIMARY KEY,
      sealed_metadata text NOT NULL,
      allowed_at timestamptz(3),
      created_at timestamptz(3) NOT NULL
    );
    CREATE TABLE oauth_grants (
      id text COLLATE "C" PRIMARY KEY,
      team_id text COLLATE "C" NOT NULL,
      user_id text COLLATE "C" NOT NULL,
      client_id text COLLATE "C" NOT NULL,
      client_name text NOT NULL,
      redirect_host text NOT NULL,
      abilities text[] NOT NULL,
      last_used_at timestamptz(3),
      created_at timestamptz(3) NOT NULL,
      FOREIGN KEY (team_id, user_id) REFERENCES memberships (team_id, user_id) ON DELETE CASCADE
    );
    CREATE INDEX oauth_grants_team_id_user_id_idx ON oauth_grants (team_id, user_id);
    CREATE TABLE oauth_records (
      id_hash text COLLATE "C" PRIMARY KEY,
      grant_id text COLLATE "C" REFERENCES oauth_grants ON DELETE CASCADE,
      sealed_payload text NOT NULL,
      consumed_at timestamptz(3),
      expires_at timestamptz(3) NOT NULL
    );
    CREATE INDEX oauth_records_grant_id_idx ON oauth_records (grant_id);`;
}
