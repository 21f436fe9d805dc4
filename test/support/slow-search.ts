import { request } from 'node:http';
import { eventually, queryAt, scratchDatabase } from './scratch.js';

/** A migrated database in which a search for "slow" takes a minute, and whose default is not to wait for the disk. */
export async function slowSearchDatabase() {
  const url = await scratchDatabase(`TEMPLATE ${process.env.TEST_TEMPLATE}`);
  const name = new URL(url).pathname.slice(1);
  await queryAt(url, `ALTER DATABASE ${name} SET search_path = public, pg_catalog`);
  await queryAt(url, `ALTER DATABASE ${name} SET synchronous_commit = off`);
  await queryAt(
    url,
    `CREATE FUNCTION public.strpos(text, text) RETURNS integer LANGUAGE plpgsql AS $$ BEGIN
       IF $2 = 'slow' THEN PERFORM pg_sleep(60); END IF; RETURN pg_catalog.strpos($1, $2); END $$`,
  );
  return url;
}

export function searchesRunning(server, count) {
  const sleeping = `SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event = 'PgSleep'`;
  return eventually(async () => expect(await server.sql(sleeping)).toHaveLength(count), 8000);
}

/** Sends a request, a POST if it has `json`, and returns the way to hang up. */
export function abandonable(url, token, json) {
  const headers = {
    authorization: `Bearer ${token}`,
    'content-type': 'application/json',
    accept: 'application/json, text/event-stream',
  };
  const outgoing = request(url, { method: json ? 'POST' : 'GET', headers, agent: false });
  outgoing.on('error', () => undefined).end(json && JSON.stringify(json));
  return () => outgoing.destroy();
}
