import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Settings } from './config/settings.js';
import type { Database } from './database/database.js';
import { connect, type DataModel, openDatabase } from './database/open-database.js';
import { OperatorError } from './errors/operator-error.js';
import { Log } from './logging/log.js';
import type { Keyring } from './secrets/keyring.js';
import { openKeyring } from './secrets/open-keyring.js';

/** What the server and every operator command need before any feature can run. */
export interface Runtime {
  settings: Settings;
  log: Log;
  database: Database;
  keyring: Keyring;
  /** Whether this very start set the database up. */
  isNew: boolean;
  close(): Promise<void>;
}

export interface Postgres {
  url: string;
  release?(): Promise<void>;
}

/** By default it sets a database up where there is none. With `locateInstallation` it refuses to. */
export async function openRuntime(
  settings: Settings,
  model: DataModel,
  log: Log = new Log(settings.logLevel),
  locate: typeof locatePostgres = locatePostgres,
): Promise<Runtime> {
  const postgres = await locate(settings, log);
  let database: Database | undefined;
  const close = async (): Promise<void> => {
    await database?.close();
    await postgres.release?.();
  };
  try {
    database = await openDatabase(postgres.url, model, log);
    const { keyring, isNew } = await openKeyring(settings, database);
    if (isNew) log.info('Set up a new, empty database', { place: placeOfDatabase(settings) });
    return { settings, log, database, keyring, isNew, close };
  } catch (error) {
    await close();
    throw error;
  }
}

export async function locatePostgres(settings: Settings, log: Log): Promise<Postgres> {
  if (settings.databaseUrl) return { url: settings.databaseUrl };
  const { acquireEmbeddedPostgres } = await import('./database/embedded/embedded-postgres.js');
  return acquireEmbeddedPostgres(settings.dataDir, { onWarning: (message) => log.warn(message) });
}

/** For work on data that must be there already, so that a mistyped setting leaves nothing behind. */
export async function locateInstallation(settings: Settings, log: Log): Promise<Postgres> {
  const absent = new OperatorError(
    `There is no Formhold database ${placeOfDatabase(settings)}. Use the server's DATA_DIR and DATABASE_URL, ` +
      'and its user. To set up a new one, run "formhold serve", "formhold team create" or "formhold restore".',
  );
  if (!settings.databaseUrl && !existsSync(join(settings.dataDir, 'postgres', 'PG_VERSION'))) throw absent;
  const postgres = await locatePostgres(settings, log);
  try {
    const client = await connect({ connectionString: postgres.url, connectionTimeoutMillis: 5000 });
    const { rowCount } = await client
      .query(`SELECT WHERE to_regclass('instance_facts') IS NOT NULL`)
      .finally(() => client.end());
    if (rowCount === 0) throw absent;
    return postgres;
  } catch (error) {
    await postgres.release?.();
    throw error;
  }
}

export function placeOfDatabase({ databaseUrl, dataDir }: Settings): string {
  return databaseUrl ? 'at DATABASE_URL' : `in ${dataDir}`;
}
