import { ForwardMigration } from './forward-migration.js';

export class MonthlyUsage1797724803000 extends ForwardMigration {
  protected readonly sql = `
    CREATE TABLE monthly_usage (
      team_id text COLLATE "C" REFERENCES teams ON DELETE CASCADE,
      month text COLLATE "C",
      submissions bigint NOT NULL DEFAULT 0,
      mailed_percent integer NOT NULL DEFAULT 0,
      mailed_limit bigint,
      PRIMARY KEY (team_id, month)
    );`;
}
