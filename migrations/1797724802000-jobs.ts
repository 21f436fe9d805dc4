import { ForwardMigration } from './forward-migration.js';

export class Jobs1797724802000 extends ForwardMigration {
  protected readonly sql = `
    CREATE TABLE jobs (
      id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
      lane text COLLATE "C" NOT NULL,
      data json NOT NULL,
      submission_id text COLLATE "C" REFERENCES submissions ON DELETE CASCADE,
      attempts integer NOT NULL DEFAULT 0,
      due_at timestamptz NOT NULL DEFAULT now(),
      lease uuid
    ) WITH (autovacuum_vacuum_scale_factor = 0.01, autovacuum_vacuum_cost_delay = 0, vacuum_truncate = false);
    CREATE INDEX ON jobs (lane, due_at);
    CREATE INDEX jobs_running ON jobs (lane) WHERE lease IS NOT NULL;
    CREATE INDEX ON jobs (submission_id) WHERE submission_id IS NOT NULL;

    CREATE TABLE job_lanes (
      lane text COLLATE "C" PRIMARY KEY,
      spent double precision NOT NULL,
      spent_at timestamptz NOT NULL
    );

    CREATE FUNCTION announce_jobs() RETURNS trigger LANGUAGE plpgsql AS $$
    BEGIN
      IF EXISTS (SELECT FROM new_rows WHERE due_at < now() + interval '1 minute') THEN
        PERFORM pg_notify('formhold', 'jobs');
      END IF;
      RETURN NULL;
    END $$;
    CREATE TRIGGER announce AFTER INSERT ON jobs REFERENCING NEW TABLE AS new_rows
      FOR EACH STATEMENT EXECUTE FUNCTION announce_jobs();

    -- A function, because the count of running jobs must be read after the lane is locked.
    -- The table swings between empty and huge faster than its statistics follow, so scans are ruled out.
    CREATE FUNCTION claim_jobs(lanes json, most integer, lease_seconds integer) RETURNS SETOF jobs
    LANGUAGE plpgsql SET enable_seqscan = off SET enable_bitmapscan = off AS $$
    DECLARE
      wanted record;
      used double precision;
      room integer;
      claimed integer;
    BEGIN
      FOR wanted IN SELECT * FROM json_to_recordset(lanes) AS l (lane text, concurrency integer, "perSecond" float8) LOOP
        EXIT WHEN most <= 0;
        CONTINUE WHEN NOT pg_try_advisory_xact_lock(hashtextextended('lane ' || wanted.lane, 0));

        used := coalesce((
          SELECT greatest(0, spent - extract(epoch FROM clock_timestamp() - spent_at) * wanted."perSecond")
          FROM job_lanes WHERE lane = wanted.lane), 0);
        SELECT least(most, wanted.concurrency - count(*), floor(wanted."perSecond" - used)) INTO room
        FROM jobs WHERE lane = wanted.lane AND lease IS NOT NULL AND due_at > now();
        CONTINUE WHEN room <= 0;

        RETURN QUERY
          UPDATE jobs SET lease = gen_random_uuid(), due_at = now() + make_interval(secs => lease_seconds)
          WHERE id = ANY(ARRAY(
            SELECT id FROM jobs WHERE lane = wanted.lane AND due_at <= now()
            ORDER BY due_at LIMIT room FOR UPDATE SKIP LOCKED))
          RETURNING *;
        GET DIAGNOSTICS claimed = ROW_COUNT;
        most := most - claimed;

        IF claimed > 0 AND wanted."perSecond" IS NOT NULL THEN
          INSERT INTO job_lanes VALUES (wanted.lane, used + claimed, clock_timestamp())
          ON CONFLICT (lane) DO UPDATE SET spent = excluded.spent, spent_at = excluded.spent_at;
        END IF;
      END LOOP;
    END $$;`;
}
