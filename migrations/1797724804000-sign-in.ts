import { ForwardMigration } from './forward-migration.js';

const TABLES = `
  ALTER TABLE users ADD confined_to text[];

  CREATE TABLE sessions (
    secret_hash text PRIMARY KEY,
    user_id text COLLATE "C" NOT NULL REFERENCES users ON DELETE CASCADE,
    expires_at timestamptz(3) NOT NULL
  );
  CREATE INDEX ON sessions (user_id);

  CREATE TABLE password_resets (
    secret_hash text PRIMARY KEY,
    user_id text COLLATE "C" NOT NULL REFERENCES users ON DELETE CASCADE,
    expires_at timestamptz(3) NOT NULL
  );

  CREATE TABLE sign_ups (
    secret_hash text PRIMARY KEY,
    email text NOT NULL,
    password_hash text NOT NULL,
    team_name text NOT NULL,
    expires_at timestamptz(3) NOT NULL
  );

  CREATE TABLE password_attempts (
    id text COLLATE "C" PRIMARY KEY,
    account text NOT NULL,
    ip text NOT NULL,
    expires_at timestamptz(3) NOT NULL
  );
  CREATE INDEX ON password_attempts (account);
  CREATE INDEX ON password_attempts (ip);

  CREATE TABLE invitations (
    id text COLLATE "C" PRIMARY KEY,
    team_id text COLLATE "C" NOT NULL,
    email text NOT NULL,
    role text NOT NULL,
    secret_hash text NOT NULL UNIQUE,
    link_shown boolean NOT NULL,
    invited_by text COLLATE "C" NOT NULL,
    token_id text COLLATE "C" REFERENCES tokens ON DELETE CASCADE,
    expires_at timestamptz(3) NOT NULL,
    created_at timestamptz(3) NOT NULL,
    UNIQUE (team_id, email),
    FOREIGN KEY (team_id, invited_by) REFERENCES memberships ON DELETE CASCADE
  );
`;

export class SignIn1797724804000 extends ForwardMigration {
  protected readonly sql = TABLES;
}
