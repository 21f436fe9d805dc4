import { ForwardMigration } from './forward-migration.js';

const TABLES = `
  CREATE TABLE instance_facts (name text PRIMARY KEY, value text NOT NULL);

  CREATE TABLE users (
    id text COLLATE "C" PRIMARY KEY,
    email text NOT NULL UNIQUE,
    password_hash text,
    created_at timestamptz(3) NOT NULL
  );

  CREATE TABLE teams (
    id text COLLATE "C" PRIMARY KEY,
    name text NOT NULL,
    plan text NOT NULL,
    created_at timestamptz(3) NOT NULL
  );

  CREATE TABLE memberships (
    team_id text COLLATE "C" REFERENCES teams ON DELETE CASCADE,
    user_id text COLLATE "C" REFERENCES users ON DELETE CASCADE,
    role text NOT NULL,
    created_at timestamptz(3) NOT NULL,
    PRIMARY KEY (team_id, user_id)
  );
  CREATE INDEX ON memberships (user_id);
  CREATE UNIQUE INDEX memberships_one_owner ON memberships (team_id) WHERE role = 'owner';

  CREATE TABLE tokens (
    id text COLLATE "C" PRIMARY KEY,
    team_id text COLLATE "C" NOT NULL,
    user_id text COLLATE "C" NOT NULL,
    name text NOT NULL,
    secret_hash text NOT NULL UNIQUE,
    last4 text NOT NULL,
    abilities text[] NOT NULL,
    form_ids text[],
    parent_id text COLLATE "C",
    expires_at timestamptz(3),
    last_used_at timestamptz(3),
    created_at timestamptz(3) NOT NULL,
    FOREIGN KEY (team_id, user_id) REFERENCES memberships ON DELETE CASCADE
  );
  CREATE INDEX ON tokens (team_id, user_id);

  CREATE TABLE public_ids (public_id text PRIMARY KEY, team_id text COLLATE "C" NOT NULL);

  CREATE TABLE forms (
    id text COLLATE "C" PRIMARY KEY,
    team_id text COLLATE "C" NOT NULL REFERENCES teams ON DELETE CASCADE,
    public_id text NOT NULL UNIQUE,
    name text NOT NULL,
    collection text,
    status text NOT NULL,
    visibility text NOT NULL,
    submission_token_hash text,
    version integer NOT NULL,
    allowed_domains text[] NOT NULL,
    allow_localhost boolean NOT NULL,
    redirect_url text,
    spam json NOT NULL,
    store_ip boolean NOT NULL,
    created_at timestamptz(3) NOT NULL,
    updated_at timestamptz(3) NOT NULL,
    trashed_at timestamptz(3)
  );
  CREATE INDEX ON forms (team_id, created_at, id);

  CREATE TABLE submissions (
    id text COLLATE "C" PRIMARY KEY,
    form_id text COLLATE "C" NOT NULL REFERENCES forms ON DELETE CASCADE,
    status text COLLATE "C" NOT NULL,
    version integer NOT NULL,
    payload json NOT NULL,
    search_text text NOT NULL,
    spam_score real NOT NULL,
    spam_reason text,
    ip text,
    user_agent text,
    referer text,
    submitted_at timestamptz(3) NOT NULL
  );
  CREATE INDEX ON submissions (form_id, status, submitted_at, id);

  CREATE TABLE idempotency_keys (
    form_id text COLLATE "C" REFERENCES forms ON DELETE CASCADE,
    key_hash text COLLATE "C",
    body_hash text NOT NULL,
    submission_id text COLLATE "C" NOT NULL,
    redirect text,
    expires_at timestamptz NOT NULL,
    PRIMARY KEY (form_id, key_hash)
  );
  CREATE INDEX ON idempotency_keys (expires_at);

  CREATE TABLE form_totals (
    form_id text COLLATE "C" PRIMARY KEY REFERENCES forms ON DELETE CASCADE,
    inbox bigint NOT NULL,
    spam bigint NOT NULL
  );

  CREATE TABLE form_counts (
    form_id text COLLATE "C" REFERENCES forms ON DELETE CASCADE,
    starts_at timestamptz,
    inbox bigint NOT NULL,
    spam bigint NOT NULL,
    PRIMARY KEY (form_id, starts_at)
  );`;

const ADDED = 'SELECT form_id, submitted_at, status, 1 AS step FROM new_rows';
const REMOVED = 'SELECT form_id, submitted_at, status, -1 AS step FROM old_rows';

// Once a statement, not once a row. Counters are locked in key order, and a form that is being deleted is skipped.
function countingTrigger(event: string, tables: string, changes: string): string {
  return `
    CREATE FUNCTION count_submissions_on_${event}() RETURNS trigger LANGUAGE plpgsql AS $$
    BEGIN
      WITH summed AS (
        SELECT form_id, date_bin('15 minutes', submitted_at, '2000-01-01Z') AS starts_at,
               coalesce(sum(step) FILTER (WHERE status <> 'spam'), 0) AS inbox,
               coalesce(sum(step) FILTER (WHERE status = 'spam'), 0) AS spam
        FROM (${changes}) AS changes GROUP BY 1, 2
      ), changed AS (
        SELECT * FROM summed WHERE (inbox, spam) <> (0, 0) AND (SELECT true FROM forms WHERE id = form_id)
      ), by_quarter_hour AS (
        INSERT INTO form_counts AS counts SELECT * FROM changed ORDER BY 1, 2
        ON CONFLICT (form_id, starts_at)
        DO UPDATE SET inbox = counts.inbox + excluded.inbox, spam = counts.spam + excluded.spam
      )
      INSERT INTO form_totals AS totals SELECT form_id, sum(inbox), sum(spam) FROM changed GROUP BY 1 ORDER BY 1
      ON CONFLICT (form_id) DO UPDATE SET inbox = totals.inbox + excluded.inbox, spam = totals.spam + excluded.spam;
      RETURN NULL;
    END $$;
    CREATE TRIGGER count_on_${event} AFTER ${event} ON submissions REFERENCING ${tables}
      FOR EACH STATEMENT EXECUTE FUNCTION count_submissions_on_${event}();`;
}

export class Foundation1797724800000 extends ForwardMigration {
  protected readonly sql = [
    TABLES,
    countingTrigger('insert', 'NEW TABLE AS new_rows', ADDED),
    countingTrigger('update', 'NEW TABLE AS new_rows OLD TABLE AS old_rows', `${ADDED} UNION ALL ${REMOVED}`),
    countingTrigger('delete', 'OLD TABLE AS old_rows', REMOVED),
  ].join('\n');
}
