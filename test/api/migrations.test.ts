import { MIGRATIONS } from '../../migrations/index.js';
import { queryAt, scratchDatabase, scratchFolder } from '../support/scratch.js';
import { startTestServer } from '../support/server.js';

/** TypeORM reads a schema with many queries at once on one connection, which pg deprecates. */
function oneQueryAtATime(runner) {
  const query = runner.query.bind(runner);
  let last = Promise.resolve();
  runner.query = (...args) => (last = last.then(() => query(...args)));
  return runner;
}

test('the migrations build exactly what the entities describe', async () => {
  const { dataSource } = (await startTestServer({ DATABASE_URL: await scratchDatabase() })).runtime.database;
  const runner = oneQueryAtATime(dataSource.createQueryRunner());
  const builder = dataSource.driver.createSchemaBuilder();
  // The builder asks for its runner before it first waits, so the server's own work cannot take this one.
  jest.spyOn(dataSource, 'createQueryRunner').mockReturnValueOnce(runner);
  const { upQueries } = await builder.log();
  expect(upQueries.map(({ query }) => query)).toEqual([]);

  const tables = await dataSource.query(
    `SELECT tablename FROM pg_tables WHERE schemaname = 'public' AND tablename <> 'migrations'`,
  );
  expect(tables.map(({ tablename }) => tablename).sort()).toEqual(
    dataSource.entityMetadatas.map(({ tableName }) => tableName).sort(),
  );
});

test('nodes that start at once migrate once and agree on a secret', async () => {
  const environment = { DATABASE_URL: await scratchDatabase(), DATA_DIR: scratchFolder() };
  const [first] = await Promise.all([1, 2, 3].map(() => startTestServer(environment)));
  expect(await first.sql('SELECT name FROM migrations')).toHaveLength(MIGRATIONS.length);
  await expect(startTestServer({ ...environment, APP_SECRET: 'x'.repeat(32) })).rejects.toThrow(
    'APP_SECRET does not match',
  );
});

test('a database that is not UTF-8 is refused', async () => {
  const DATABASE_URL = await scratchDatabase(
    `TEMPLATE template0 ENCODING 'SQL_ASCII' LOCALE_PROVIDER libc LOCALE 'C'`,
  );
  await expect(startTestServer({ DATABASE_URL })).rejects.toThrow('SQL_ASCII');
});

test('commits wait for the disk even where the database says otherwise', async () => {
  const DATABASE_URL = await scratchDatabase();
  await queryAt(
    DATABASE_URL,
    `ALTER DATABASE ${new URL(DATABASE_URL).pathname.slice(1)} SET synchronous_commit = off`,
  );
  expect(await (await startTestServer({ DATABASE_URL })).sql('SHOW synchronous_commit')).toEqual([
    { synchronous_commit: 'on' },
  ]);
});
