import { ForwardMigration } from './forward-migration.js';

export class Files1797724821000 extends ForwardMigration {
  protected readonly sql = `
    ALTER TABLE submissions ADD files json;

    CREATE TABLE stored_files (
      id text COLLATE "C" PRIMARY KEY,
      submission_id text COLLATE "C" REFERENCES submissions ON DELETE CASCADE,
      created_at timestamptz(3) NOT NULL
    );
    CREATE INDEX ON stored_files (submission_id);

    CREATE FUNCTION claim_files() RETURNS trigger LANGUAGE plpgsql AS $$
    DECLARE
      claimed integer;
    BEGIN
      UPDATE stored_files SET submission_id = NEW.id
      WHERE id = ANY(ARRAY(SELECT file ->> 'id' FROM json_array_elements(NEW.files) AS file));
      GET DIAGNOSTICS claimed = ROW_COUNT;
      IF claimed <> json_array_length(NEW.files) THEN
        RAISE EXCEPTION 'A file of submission % is no longer stored.', NEW.id;
      END IF;
      RETURN NULL;
    END $$;
    CREATE TRIGGER claim_files AFTER INSERT ON submissions
      FOR EACH ROW WHEN (NEW.files IS NOT NULL) EXECUTE FUNCTION claim_files();

    CREATE FUNCTION owe_file_deletion() RETURNS trigger LANGUAGE plpgsql AS $$
    BEGIN
      INSERT INTO jobs (lane, data) VALUES ('delete-file', json_build_object('id', OLD.id));
      RETURN NULL;
    END $$;
    CREATE TRIGGER owe_file_deletion AFTER DELETE ON stored_files
      FOR EACH ROW EXECUTE FUNCTION owe_file_deletion();`;
}
