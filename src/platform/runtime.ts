import type { Settings } from './config/settings.js';
import type { Database } from './database/database.js';
import { type DataModel, openDatabase } from './database/open-database.js';
import { Log } from './logging/log.js';
import type { Keyring } from './secrets/keyring.js';
import { openKeyring } from './secrets/open-keyring.js';

/** What the server and every operator command need before any feature can run. */
export interface Runtime {
  settings: Settings;
  log: Log;
  database: Database;
  keyring: Keyring;
  close(): Promise<void>;
}

export async function openRuntime(
  settings: Settings,
  model: DataModel,
  log: Log = new Log(settings.logLevel),
): Promise<Runtime> {
  const postgres = await locatePostgres(settings, log);
  let database: Database | undefined;
  const close = async (): Promise<void> => {
    await database?.close();
    await postgres.release?.();
  };
  try {
    database = await openDatabase(postgres.url, model, log);
    return { settings, log, database, keyring: await openKeyring(settings, database), close };
  } catch (error) {
    await close();
    throw error;
  }
}

export async function locatePostgres(
  settings: Settings,
  log: Log,
): Promise<{ url: string; release?(): Promise<void> }> {
  if (settings.databaseUrl) return { url: settings.databaseUrl };
  const { acquireEmbeddedPostgres } = await import('./database/embedded/embedded-postgres.js');
  return acquireEmbeddedPostgres(settings.dataDir, { onWarning: (message) => log.warn(message) });
}
