import type pg from 'pg';
import type { QueryRunner } from 'typeorm';
import type { DataModel } from '../platform/database/open-database.js';
import { OperatorError } from '../platform/errors/operator-error.js';
import { IN_OUR_SCHEMA, listTables, namesFrom, quoted } from './session.js';

type Migrations = DataModel['migrations'];

const tableNames = async (client: pg.Client): Promise<string[]> =>
  (await listTables(client)).map(({ name }) => name);
const notEmpty = (reason: string): OperatorError =>
  new OperatorError(
    `The database is not empty: ${reason}. Restore into a new DATA_DIR or database. One that Formhold only migrated, with no user or team, counts as empty.`,
  );

export function migrationsNamed(names: string[], known: Migrations, owner: string): Migrations {
  return names.map((name) => {
    const migration = known.find((candidate) => candidate.name === name);
    if (migration) return migration;
    throw new OperatorError(
      `${owner} has the migration ${JSON.stringify(name)}, which this release does not know. Upgrade Formhold.`,
    );
  });
}

/** Refuses a database that holds anything of value, and drops an unused Formhold schema, which may be newer than the backup. */
export async function clearUnused(client: pg.Client, known: Migrations): Promise<void> {
  const others = await namesFrom(
    client,
    `SELECT pid FROM pg_stat_activity
     WHERE datname = current_database() AND application_name = 'formhold' AND pid <> pg_backend_pid()`,
  );
  if (others.length > 0)
    throw new OperatorError('A Formhold server or command is using the database. Stop it, then restore.');
  const tables = await tableNames(client);
  if (tables.length === 0) return;
  if (!['migrations', 'users', 'teams'].every((name) => tables.includes(name)))
    throw notEmpty(`it has the table ${tables[0]}`);
  await client.query(`LOCK ${quoted(tables)}`);
  if ((await namesFrom(client, 'SELECT id FROM users UNION ALL SELECT id FROM teams LIMIT 1')).length > 0)
    throw notEmpty('it holds a user or a team');

  // Running its migrations in a schema that is thrown away shows exactly which objects are ours.
  const applied = migrationsNamed(
    await namesFrom(client, 'SELECT name FROM migrations ORDER BY id'),
    known,
    'The database',
  );
  await client.query('SAVEPOINT trial; CREATE SCHEMA formhold_trial; SET LOCAL search_path = formhold_trial');
  await migrateTo(client, applied);
  const ours = await tableNames(client);
  const functions = await namesFrom(
    client,
    `SELECT oid::regprocedure::text FROM pg_proc WHERE pronamespace = ${IN_OUR_SCHEMA}`,
  );
  await client.query('ROLLBACK TO trial; RELEASE trial');
  const foreign = tables.find((name) => !ours.includes(name));
  if (foreign) throw notEmpty(`it has the table ${foreign}`);
  for (const signature of functions) await client.query(`DROP FUNCTION ${signature} CASCADE`);
  await client.query(`DROP TABLE ${quoted(ours)}`);
}

/** Migrates inside the caller's transaction, and keeps TypeORM's record of it. */
export async function migrateTo(client: pg.Client, migrations: Migrations): Promise<void> {
  await client.query(
    'CREATE TABLE migrations (id serial PRIMARY KEY, "timestamp" bigint NOT NULL, name varchar NOT NULL)',
  );
  // Migrations are plain SQL, and use nothing else of a runner.
  const runner = { query: (sql: string) => client.query(sql) } as unknown as QueryRunner;
  for (const Migration of migrations) {
    await new Migration().up(runner);
    await client.query('INSERT INTO migrations ("timestamp", name) VALUES ($1, $2)', [
      Migration.name.slice(-13),
      Migration.name,
    ]);
  }
}

/**
 * Lets rows load in any order, with no trigger counting or announcing them again. An owner may do all of this.
 * The function returned puts the triggers and foreign keys back, which checks every reference.
 */
export async function suspendRules(client: pg.Client, tables: string[]): Promise<() => Promise<void>> {
  const { rows: keys } = await client.query<{ owner: string; name: string; definition: string }>(
    `SELECT conrelid::regclass::text AS owner, quote_ident(conname) AS name, pg_get_constraintdef(oid) AS definition
     FROM pg_constraint WHERE contype = 'f' AND connamespace = ${IN_OUR_SCHEMA}`,
  );
  const triggers = (verb: string): string[] =>
    tables.map((table) => `ALTER TABLE ${quoted([table])} ${verb} TRIGGER USER`);
  const drops = keys.map(({ owner, name }) => `ALTER TABLE ${owner} DROP CONSTRAINT ${name}`);
  const adds = keys.map(
    ({ owner, name, definition }) => `ALTER TABLE ${owner} ADD CONSTRAINT ${name} ${definition}`,
  );
  // Rows that a migration seeded are in the backup as well.
  const deletes = tables.map((table) => `DELETE FROM ${quoted([table])}`);
  await client.query([...drops, ...triggers('DISABLE'), ...deletes].join(';'));
  return async () => void (await client.query([...adds, ...triggers('ENABLE')].join(';')));
}
