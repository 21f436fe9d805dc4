import { ForwardMigration } from './forward-migration.js';

export class Billing1797724861000 extends ForwardMigration {
  protected readonly sql = `
    CREATE TABLE billing_accounts (
      team_id text COLLATE "C" PRIMARY KEY REFERENCES teams ON DELETE CASCADE,
      customer_id text NOT NULL UNIQUE,
      checkout_id text,
      subscription_id text,
      status text,
      price_id text,
      period_end timestamptz(3),
      ending boolean NOT NULL DEFAULT false,
      paid boolean NOT NULL DEFAULT false,
      meters_submissions boolean NOT NULL DEFAULT false,
      meters_credits boolean NOT NULL DEFAULT false,
      settled_submissions bigint NOT NULL DEFAULT 0,
      settled_credits bigint NOT NULL DEFAULT 0
    );
    CREATE TABLE stripe_events (
      id text COLLATE "C" PRIMARY KEY,
      received_at timestamptz(3) NOT NULL
    );
    ALTER TABLE credit_usage ADD COLUMN metered bigint NOT NULL DEFAULT 0;`;
}
