import { ForwardMigration } from './forward-migration.js';

export class JobFaults1797811300000 extends ForwardMigration {
  protected readonly sql = `
    ALTER TABLE jobs ADD COLUMN faults integer NOT NULL DEFAULT 0, ADD COLUMN fault text,
      ADD COLUMN failing_since timestamptz;
    CREATE INDEX ON jobs (failing_since) WHERE failing_since IS NOT NULL;

    -- A worker that cannot renew a lease takes the advisory lock "job <id>" instead, which needs no disk.
    CREATE FUNCTION job_is_held(id bigint, lease uuid, due_at timestamptz) RETURNS boolean LANGUAGE sql AS $$
      SELECT CASE WHEN lease IS NULL THEN false WHEN due_at > now() THEN true
        ELSE NOT pg_try_advisory_xact_lock_shared(hashtextextended('job ' || id::text, 0)) END $$;

    -- Each webhook gets a lane of its own, in the pool of its host.
    UPDATE jobs SET lane = lane || ' ' || (data->>'hook') WHERE lane LIKE 'webhook %' AND data->>'hook' IS NOT NULL;

    -- Limits hold for a pool: the lanes whose names start with the pool's. A lane without one is its own pool.
    CREATE OR REPLACE FUNCTION claim_jobs(lanes json, most integer, lease_seconds integer) RETURNS SETOF jobs
    LANGUAGE plpgsql SET enable_seqscan = off SET enable_bitmapscan = off SET jit = off AS $$
    DECLARE
      wanted record;
      used double precision;
      running text[];
      room integer;
      spare integer;
      claimed integer;
    BEGIN
      FOR wanted IN
        SELECT coalesce(pool, lane) AS pool, max(coalesce(pool || '!', lane)) AS last_lane, array_agg(lane) AS due_lanes,
          min(concurrency) AS concurrency, min(per_second) AS per_second, coalesce(max(members), 1) AS members
        FROM ROWS FROM (json_to_recordset(lanes)
          AS (lane text, concurrency integer, "perSecond" float8, pool text, members integer))
          WITH ORDINALITY AS l (lane, concurrency, per_second, pool, members, position)
        GROUP BY 1 ORDER BY min(position)
      LOOP
        EXIT WHEN most <= 0;
        CONTINUE WHEN NOT pg_try_advisory_xact_lock(hashtextextended('lane ' || wanted.pool, 0));

        used := coalesce((
          SELECT greatest(0, spent - extract(epoch FROM clock_timestamp() - spent_at) * wanted.per_second)
          FROM job_lanes WHERE lane = wanted.pool), 0);
        running := ARRAY(
          SELECT lane FROM jobs
          WHERE lane BETWEEN wanted.pool AND wanted.last_lane AND lease IS NOT NULL AND job_is_held(id, lease, due_at));
        room := least(most, wanted.concurrency - cardinality(running), floor(wanted.per_second - used));
        CONTINUE WHEN room <= 0;

        -- One place is kept free for each idle member, up to half of all. Only a lane's first job may take it.
        spare := least(room, wanted.concurrency - cardinality(running) - least(wanted.concurrency / 2, greatest(0,
          wanted.members - (SELECT count(DISTINCT name) FROM unnest(running || wanted.due_lanes) AS name))));

        -- The lane with the fewest running jobs goes first. Equals draw lots, so that a backlog wins nothing.
        RETURN QUERY
          UPDATE jobs SET lease = gen_random_uuid(), due_at = now() + make_interval(secs => lease_seconds)
          WHERE id = ANY(ARRAY(
            SELECT id FROM (
              SELECT id, place, row_number() OVER (ORDER BY place, random()) AS turn FROM (
                SELECT next.id, busy + row_number() OVER (PARTITION BY name ORDER BY next.due_at) AS place
                FROM unnest(wanted.due_lanes) AS name, cardinality(array_positions(running, name)) AS busy, LATERAL (
                  SELECT id, due_at FROM jobs WHERE lane = name AND due_at <= now() AND NOT job_is_held(id, lease, due_at)
                  ORDER BY due_at LIMIT greatest(spare, (busy = 0)::integer) FOR UPDATE SKIP LOCKED) AS next
              ) AS placed
            ) AS queued WHERE turn <= CASE WHEN place = 1 THEN room ELSE spare END))
          RETURNING *;
        GET DIAGNOSTICS claimed = ROW_COUNT;
        most := most - claimed;

        IF claimed > 0 AND wanted.per_second IS NOT NULL THEN
          INSERT INTO job_lanes VALUES (wanted.pool, used + claimed, clock_timestamp())
          ON CONFLICT (lane) DO UPDATE SET spent = excluded.spent, spent_at = excluded.spent_at;
        END IF;
      END LOOP;
    END $$;`;
}
