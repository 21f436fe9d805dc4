import { ForwardMigration } from './forward-migration.js';

export class Retention1797724831000 extends ForwardMigration {
  protected readonly sql = `
    ALTER TABLE forms ADD retention_days integer;
    ALTER TABLE submissions ADD marked_spam_at timestamptz(3);
    CREATE INDEX ON idempotency_keys (submission_id);

    CREATE FUNCTION note_spam_mark() RETURNS trigger LANGUAGE plpgsql AS $$
    BEGIN
      NEW.marked_spam_at := now();
      RETURN NEW;
    END $$;
    CREATE TRIGGER note_spam_mark BEFORE UPDATE OF status ON submissions
      FOR EACH ROW WHEN (NEW.status = 'spam' AND OLD.status <> 'spam') EXECUTE FUNCTION note_spam_mark();

    CREATE TABLE stored_exports (
      id text COLLATE "C" PRIMARY KEY,
      team_id text COLLATE "C" NOT NULL,
      user_id text COLLATE "C" NOT NULL,
      token_id text COLLATE "C" REFERENCES tokens ON DELETE CASCADE,
      form_id text COLLATE "C" NOT NULL REFERENCES forms ON DELETE CASCADE,
      options json NOT NULL,
      has_spam boolean NOT NULL,
      since timestamptz(3),
      until timestamptz(3),
      status text NOT NULL,
      error text,
      builds integer NOT NULL,
      rows_done integer NOT NULL,
      rows_total integer,
      object_key text,
      file_name text,
      media_type text,
      size_bytes bigint,
      lease text,
      leased_until timestamptz(3),
      created_at timestamptz(3) NOT NULL,
      ready_at timestamptz(3),
      expires_at timestamptz(3),
      FOREIGN KEY (team_id, user_id) REFERENCES memberships ON DELETE CASCADE
    );
    CREATE INDEX ON stored_exports (form_id);
    CREATE INDEX ON stored_exports (team_id, user_id);

    CREATE FUNCTION owe_export_deletion() RETURNS trigger LANGUAGE plpgsql AS $$
    BEGIN
      IF OLD.object_key IS DISTINCT FROM NEW.object_key THEN
        INSERT INTO jobs (lane, data) VALUES ('delete-export', json_build_object('key', OLD.object_key));
        -- Its writer may still finish the object, and die before it can remove it.
        IF OLD.status = 'running' THEN
          INSERT INTO jobs (lane, data, due_at)
          VALUES ('delete-export', json_build_object('key', OLD.object_key), now() + interval '1 hour');
        END IF;
      END IF;
      RETURN NULL;
    END $$;
    CREATE TRIGGER owe_export_deletion AFTER DELETE OR UPDATE OF object_key ON stored_exports
      FOR EACH ROW WHEN (OLD.object_key IS NOT NULL) EXECUTE FUNCTION owe_export_deletion();

    -- The copies that no foreign key reaches. The lock keeps an export from starting until the deletion is visible.
    CREATE FUNCTION clear_copies() RETURNS trigger LANGUAGE plpgsql AS $$
    BEGIN
      UPDATE idempotency_keys SET receipt = '{}' WHERE submission_id = ANY(ARRAY(SELECT id FROM old_rows));

      PERFORM pg_advisory_xact_lock_shared(hashtextextended('exports of ' || form_id, 0))
      FROM (SELECT DISTINCT form_id FROM old_rows ORDER BY 1) AS touched;
      UPDATE stored_exports AS stored SET object_key = NULL,
        status = CASE status WHEN 'running' THEN 'queued' ELSE 'cancelled' END,
        error = CASE status WHEN 'ready' THEN 'A submission that it may have held was deleted.' END
      WHERE form_id = ANY(ARRAY(SELECT DISTINCT form_id FROM old_rows)) AND status IN ('running', 'ready')
        AND EXISTS (
          SELECT FROM old_rows AS gone WHERE gone.form_id = stored.form_id
            AND gone.submitted_at >= coalesce(stored.since, '-infinity')
            AND gone.submitted_at <= coalesce(least(stored.until, stored.ready_at), 'infinity')
            -- A mark may commit a little after the time that it notes.
            AND (stored.has_spam OR gone.status <> 'spam' OR gone.marked_spam_at > stored.created_at - interval '1 minute'));
      RETURN NULL;
    END $$;
    -- Triggers fire in the order of their names, so this one is done before the counts, which intake needs, are locked.
    CREATE TRIGGER clear_copies AFTER DELETE ON submissions REFERENCING OLD TABLE AS old_rows
      FOR EACH STATEMENT EXECUTE FUNCTION clear_copies();`;
}
