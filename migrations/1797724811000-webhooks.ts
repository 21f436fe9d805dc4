import { ForwardMigration } from './forward-migration.js';

export class Webhooks1797724811000 extends ForwardMigration {
  protected readonly sql = `
    CREATE TABLE webhooks (
      id text COLLATE "C" PRIMARY KEY,
      team_id text COLLATE "C" NOT NULL REFERENCES teams ON DELETE CASCADE,
      form_id text COLLATE "C" REFERENCES forms ON DELETE CASCADE,
      form_ids text[],
      label text,
      provider text NOT NULL,
      host text NOT NULL,
      sealed text NOT NULL,
      events text[] NOT NULL,
      config json NOT NULL,
      stopped_at timestamptz(3),
      disabled_reason text,
      failure_count integer NOT NULL,
      last_status integer,
      last_error text,
      created_at timestamptz(3) NOT NULL,
      deleted_at timestamptz(3)
    );
    CREATE INDEX ON webhooks (team_id);
    CREATE INDEX ON webhooks (form_id);

    CREATE TABLE webhook_deliveries (
      id text COLLATE "C" PRIMARY KEY,
      webhook_id text COLLATE "C" NOT NULL REFERENCES webhooks ON DELETE CASCADE,
      submission_id text COLLATE "C" REFERENCES submissions ON DELETE CASCADE,
      event_id text COLLATE "C" NOT NULL,
      event_type text NOT NULL,
      event_at timestamptz(3) NOT NULL,
      form json,
      replay_of text COLLATE "C",
      status text NOT NULL,
      attempt_log jsonb NOT NULL DEFAULT '[]',
      error text,
      request_body text,
      response_body text,
      delivered_at timestamptz(3),
      created_at timestamptz(3) NOT NULL
    );
    CREATE INDEX ON webhook_deliveries (webhook_id, created_at, id);
    CREATE INDEX ON webhook_deliveries (submission_id);
    CREATE INDEX ON webhook_deliveries (created_at);
    CREATE INDEX ON webhook_deliveries (event_id) WHERE replay_of IS NOT NULL;`;
}
