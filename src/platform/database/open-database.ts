import pg from 'pg';
import { DataSource, type MigrationInterface } from 'typeorm';
import { OperatorError } from '../errors/operator-error.js';
import { parseStoredJson } from '../json/ordered-json.js';
import type { Log } from '../logging/log.js';
import { Database } from './database.js';
import { PostgresNaming } from './naming.js';

export interface DataModel {
  entities: (new () => object)[];
  migrations: (new () => MigrationInterface)[];
}

interface ServerFacts {
  version: number;
  encoding: string;
  fsync: string;
  synchronous_commit: string;
}

const OLDEST_MAJOR_VERSION = 15;
const POOL_SIZE = 10;

/** Connects, checks the server and migrates. */
export async function openDatabase(url: string, model: DataModel, log: Log): Promise<Database> {
  const connection: pg.PoolConfig = {
    connectionString: url,
    application_name: 'formhold',
    connectionTimeoutMillis: 5000,
    keepAlive: true,
    keepAliveInitialDelayMillis: 10_000,
    types: typeParsers(),
  };
  const lockHolder = await connect(connection);
  try {
    const server = await checkServer(lockHolder, log);
    // Stronger modes, such as remote_apply, stay as the operator set them.
    if (server.synchronous_commit === 'off') connection.options = '-c synchronous_commit=on';
    await lockHolder.query(`SELECT pg_advisory_lock(hashtextextended('migrations', 0))`);
    const dataSource = await new DataSource({
      type: 'postgres',
      driver: pg,
      url,
      ...model,
      namingStrategy: new PostgresNaming(),
      installExtensions: false,
      poolSize: POOL_SIZE,
      extra: connection,
    }).initialize();
    const database = new Database(dataSource, connection);
    await migrate(database, model, log).catch(async (error: unknown) => {
      await database.close();
      throw error;
    });
    return database;
  } finally {
    await lockHolder.end();
  }
}

function typeParsers(): pg.CustomTypesConfig {
  const types = new pg.TypeOverrides();
  // JSON.parse would move keys such as "2" to the front of a payload.
  types.setTypeParser(pg.types.builtins.JSON, parseStoredJson);
  types.setTypeParser(pg.types.builtins.INT8, Number);
  return types;
}

export async function connect(connection: pg.ClientConfig): Promise<pg.Client> {
  const client = new pg.Client(connection).on('error', () => undefined);
  try {
    await client.connect();
    return client;
  } catch (error) {
    const { code = 'no answer' } = error as NodeJS.ErrnoException;
    const causes: Record<string, string> = {
      '28P01': 'the user or password was refused',
      '28000': 'the user may not connect',
      '3D000': 'the database does not exist',
      ECONNREFUSED: 'nothing listens at that address',
      ENOTFOUND: 'the host name is unknown',
    };
    throw new OperatorError(`Cannot connect to PostgreSQL: ${causes[code] ?? code}. Check DATABASE_URL.`);
  }
}

export async function checkServer(client: pg.Client, log: Log): Promise<ServerFacts> {
  const { rows } = await client.query<ServerFacts>(
    `SELECT current_setting('server_version_num')::int / 10000 AS version,
            current_setting('server_encoding') AS encoding, current_setting('fsync') AS fsync,
            current_setting('synchronous_commit') AS synchronous_commit`,
  );
  const server = rows[0]!;
  if (server.version < OLDEST_MAJOR_VERSION) {
    throw new OperatorError(
      `DATABASE_URL points at PostgreSQL ${server.version}; Formhold needs ${OLDEST_MAJOR_VERSION} or later.`,
    );
  }
  if (server.encoding !== 'UTF8') {
    throw new OperatorError(`The database's encoding is ${server.encoding}; create it with ENCODING 'UTF8'.`);
  }
  if (server.fsync === 'off') log.warn('PostgreSQL runs with fsync off: a power cut can lose submissions');
  return server;
}

async function migrate(database: Database, model: DataModel, log: Log): Promise<void> {
  const applied = await database.dataSource.runMigrations({ transaction: 'each' });
  if (applied.length > 0) log.info('Migrated the database', { migrations: applied.map(({ name }) => name) });

  const unknown = await database.first<{ name: string }>(
    'SELECT name FROM migrations WHERE name <> ALL($1)',
    [model.migrations.map(({ name }) => name)],
  );
  if (unknown)
    log.warn('A newer release has migrated this database; upgrade this node', { migration: unknown.name });
}
