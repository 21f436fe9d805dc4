import { isDeepStrictEqual } from 'node:util';
import pg from 'pg';
import { DataSource, type MigrationInterface } from 'typeorm';
import { OperatorError } from '../errors/operator-error.js';
import { parseStoredJson } from '../json/ordered-json.js';
import type { Log } from '../logging/log.js';
import { ConnectionWatch } from './connection-watch.js';
import { Connection, type ConnectionConfig, ORPHAN_MS } from './connection.js';
import { Database } from './database.js';
import { PostgresNaming } from './naming.js';
import { cannotConnect, explainMigrationFailure } from './start-errors.js';

export interface DataModel {
  entities: (new () => object)[];
  migrations: (new () => MigrationInterface)[];
}

interface ServerFacts {
  version: number;
  encoding: string;
  fsync: string;
  role: string;
  schema: string | null;
}

const OLDEST_MAJOR_VERSION = 15;
const POOL_SIZE = 10;

/** Connects, checks the server and, unless told not to, migrates. */
export async function openDatabase(
  url: string,
  model: DataModel,
  log: Log,
  { migrates }: { migrates: boolean } = { migrates: true },
): Promise<Database> {
  const plain: ConnectionConfig = {
    connectionString: url,
    application_name: 'formhold',
    connectionTimeoutMillis: 5000,
    keepAlive: true,
    keepAliveInitialDelayMillis: 10_000,
    types: typeParsers(),
  };
  const watch = new ConnectionWatch(plain, log);
  const connection: ConnectionConfig = { ...plain, watch, Client: Connection };
  const lockHolder = await connect(connection);
  try {
    const server = await checkServer(lockHolder, log);
    await requireOwnSession(lockHolder, plain);
    await lockHolder.query(`SET idle_session_timeout = ${ORPHAN_MS}`);
    if (migrates) await lockHolder.query(`SELECT pg_advisory_lock(hashtextextended('migrations', 0))`);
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
    const database = new Database(dataSource, connection, watch);
    if (migrates)
      await migrate(database, model, log).catch(async (error: unknown) => {
        await database.close();
        throw explainMigrationFailure(error, server.role, server.schema);
      });
    watch.isPatient = false;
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

/** One connection outside any pool. Unless it joins a watch, it gets a patient one of its own. */
export async function connect(config: ConnectionConfig): Promise<Connection> {
  try {
    const connection = new Connection({ watch: new ConnectionWatch(config), ...config });
    await connection.connect();
    return connection;
  } catch (error) {
    throw cannotConnect(error);
  }
}

// Two open connections get the same server process only from a pooler that shares them out by the transaction.
async function requireOwnSession(first: Connection, config: ConnectionConfig): Promise<void> {
  const second = await connect(config);
  await second.end();
  if (!isDeepStrictEqual(first.backend, second.backend)) return;
  throw new OperatorError(
    'DATABASE_URL points at a pooler in transaction mode, where locks, settings and LISTEN do not hold. Set pool_mode = session, or connect to PostgreSQL directly.',
  );
}

export async function checkServer(client: pg.Client, log: Log): Promise<ServerFacts> {
  const { rows } = await client.query<ServerFacts>(
    `SELECT current_setting('server_version_num')::int / 10000 AS version,
            current_setting('server_encoding') AS encoding, current_setting('fsync') AS fsync,
            quote_ident(current_user) AS role, quote_ident(current_schema()) AS schema`,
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
