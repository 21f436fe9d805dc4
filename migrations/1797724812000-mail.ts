import { ForwardMigration } from './forward-migration.js';

export class Mail1797724812000 extends ForwardMigration {
  protected readonly sql = `
    ALTER TABLE forms
      ADD notifications json NOT NULL DEFAULT '{"to": [], "cc": [], "bcc": [], "subject": null}',
      ADD autoresponder json;
    ALTER TABLE forms ALTER notifications DROP DEFAULT;
    ALTER TABLE submissions ADD mails json;

    CREATE TABLE recipient_consents (
      address text COLLATE "C" NOT NULL,
      team_id text COLLATE "C" NOT NULL REFERENCES teams ON DELETE CASCADE,
      token_hash text NOT NULL UNIQUE,
      asked_at timestamptz(3) NOT NULL,
      confirmed_at timestamptz(3),
      PRIMARY KEY (address, team_id)
    );
    CREATE INDEX ON recipient_consents (team_id);

    CREATE TABLE visitor_replies (
      key text COLLATE "C" PRIMARY KEY,
      mail_id text COLLATE "C" NOT NULL,
      claimed_at timestamptz(3) NOT NULL
    );`;
}
