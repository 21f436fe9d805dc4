import pg from 'pg';
import type { Settings } from '../platform/config/settings.js';
import { checkServer, connect } from '../platform/database/open-database.js';
import { OperatorError } from '../platform/errors/operator-error.js';
import { Log } from '../platform/logging/log.js';
import { locatePostgres } from '../platform/runtime.js';

export const MIGRATIONS_LOCK = `hashtextextended('migrations', 0)`;
export const IN_OUR_SCHEMA = '(SELECT oid FROM pg_namespace WHERE nspname = current_schema())';

export interface Table {
  name: string;
  columns: string[];
}

/** One connection that migrates nothing, so that a backup before an upgrade is of the database as it was. */
export async function withSession<Result>(
  settings: Settings,
  work: (client: pg.Client, url: string, log: Log) => Promise<Result>,
): Promise<Result> {
  const log = new Log('warn');
  const postgres = await locatePostgres(settings, log);
  let client: pg.Client | undefined;
  try {
    client = await connect({
      connectionString: postgres.url,
      application_name: 'formhold',
      connectionTimeoutMillis: 5000,
      keepAlive: true,
    });
    await checkServer(client, log);
    // COPY's text must mean the same on every server, and no time limit meant for requests may end it.
    await client.query(`
      SET DateStyle = ISO; SET IntervalStyle = postgres; SET extra_float_digits = 3; SET row_security = off;
      SET synchronous_commit = on;
      SELECT set_config(name, '0', false) FROM pg_settings WHERE name IN
        ('statement_timeout', 'idle_in_transaction_session_timeout', 'idle_session_timeout', 'transaction_timeout')`);
    return await work(client, postgres.url, log);
  } catch (error) {
    throw error instanceof pg.DatabaseError
      ? new OperatorError(`PostgreSQL refused: ${error.message}.`)
      : error;
  } finally {
    await client?.end();
    await postgres.release?.();
  }
}

export async function namesFrom(client: pg.Client, sql: string): Promise<string[]> {
  return (await client.query<[string]>({ text: sql, rowMode: 'array' })).rows.map(([name]) => name);
}

/** Every table of the schema but an extension's, with the columns that can be written. */
export async function listTables(client: pg.Client): Promise<Table[]> {
  const { rows } = await client.query<Table>(`
    SELECT relname AS name, ARRAY(
      SELECT attname::text FROM pg_attribute
      WHERE attrelid = c.oid AND attnum > 0 AND NOT attisdropped AND attgenerated = '' ORDER BY attnum) AS columns
    FROM pg_class c WHERE relkind = 'r' AND relnamespace = ${IN_OUR_SCHEMA}
      AND NOT EXISTS (SELECT FROM pg_depend WHERE classid = c.tableoid AND objid = c.oid AND deptype = 'e')
    ORDER BY 1`);
  return rows;
}

export const quoted = (names: string[]): string => names.map((name) => pg.escapeIdentifier(name)).join(', ');
export const copyTarget = ({ name, columns }: Table): string => `${quoted([name])} (${quoted(columns)})`;
