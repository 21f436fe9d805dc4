import { ForwardMigration } from './forward-migration.js';

export class ExportContents1797811340000 extends ForwardMigration {
  protected readonly sql = `
    ALTER TABLE stored_exports DROP has_spam, DROP since, DROP until, ADD listed_key text;

    CREATE TABLE export_contents (
      export_id text COLLATE "C" NOT NULL REFERENCES stored_exports ON DELETE CASCADE,
      lowest_id text COLLATE "C" NOT NULL,
      highest_id text COLLATE "C" NOT NULL,
      submission_ids text[] NOT NULL,
      PRIMARY KEY (export_id, lowest_id)
    );

    CREATE FUNCTION forget_contents() RETURNS trigger LANGUAGE plpgsql AS $$
    BEGIN
      DELETE FROM export_contents WHERE export_id = OLD.id;
      RETURN NULL;
    END $$;
    CREATE TRIGGER forget_contents AFTER UPDATE OF object_key ON stored_exports
      FOR EACH ROW WHEN (OLD.object_key IS DISTINCT FROM NEW.object_key) EXECUTE FUNCTION forget_contents();

    -- The copies that no foreign key reaches. The lock keeps an export from listing rows until the deletion is visible.
    CREATE OR REPLACE FUNCTION clear_copies() RETURNS trigger LANGUAGE plpgsql AS $$
    DECLARE
      lowest text COLLATE "C";
      highest text COLLATE "C";
    BEGIN
      UPDATE idempotency_keys SET receipt = '{}' WHERE submission_id = ANY(ARRAY(SELECT id FROM old_rows));

      PERFORM pg_advisory_xact_lock_shared(hashtextextended('exports of ' || form_id, 0))
      FROM (SELECT DISTINCT form_id FROM old_rows ORDER BY 1) AS touched;
      SELECT min(id), max(id) INTO lowest, highest FROM old_rows;
      UPDATE stored_exports AS stored SET object_key = NULL,
        status = CASE status WHEN 'running' THEN 'queued' ELSE 'cancelled' END,
        error = CASE status WHEN 'ready' THEN 'A submission that it may have held was deleted.' END
      WHERE form_id = ANY(ARRAY(SELECT DISTINCT form_id FROM old_rows)) AND status IN ('running', 'ready')
        AND CASE WHEN listed_key = object_key THEN EXISTS (
          -- INTERSECT reads each side once, where a join could compare every pair.
          SELECT unnest(submission_ids) COLLATE "C" FROM export_contents
          WHERE export_id = stored.id AND lowest_id <= highest AND highest_id >= lowest
          INTERSECT SELECT id FROM old_rows)
        -- An earlier release wrote this file, and listed nothing.
        ELSE EXISTS (
          SELECT FROM old_rows AS gone
          WHERE gone.form_id = stored.form_id AND gone.submitted_at <= coalesce(stored.ready_at, 'infinity'))
        END;
      RETURN NULL;
    END $$;`;
}
