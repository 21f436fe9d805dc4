import { ForwardMigration } from './forward-migration.js';

const TABLES = `
  CREATE TABLE oidc_identities (
    issuer text NOT NULL,
    subject text NOT NULL,
    user_id text COLLATE "C" NOT NULL REFERENCES users ON DELETE CASCADE,
    created_at timestamptz(3) NOT NULL,
    PRIMARY KEY (issuer, subject)
  );
  CREATE INDEX ON oidc_identities (user_id);
`;

export class Oidc1797724840000 extends ForwardMigration {
  protected readonly sql = TABLES;
}
