import { randomBytes } from 'node:crypto';
import { DATA_MODEL } from '../../../src/entities.js';
import { connect, openDatabase } from '../../../src/platform/database/open-database.js';
import { OperatorError } from '../../../src/platform/errors/operator-error.js';
import { Log } from '../../../src/platform/logging/log.js';
import { send } from '../../support/http.js';
import { describeWithPgBouncer, startPgBouncer } from '../../support/pgbouncer.js';
import { atEnd, queryAt, scratchDatabase } from '../../support/scratch.js';
import { startTestServer } from '../../support/server.js';
import { abandonable, searchesRunning, slowSearchDatabase } from '../../support/slow-search.js';

const open = (url, model = DATA_MODEL) => openDatabase(url, model, new Log('silent'));

async function refusalAt(url) {
  const error = await open(url).then(
    (database) => database.close(),
    (failure) => failure,
  );
  expect(error).toBeInstanceOf(OperatorError);
  expect(error.message).not.toContain(`:${new URL(url).password}@`);
  return error.message;
}

test('a role without CREATE is told the grant, and that grant is enough', async () => {
  const [username, password] = [
    `formhold_${randomBytes(6).toString('hex')}`,
    randomBytes(12).toString('hex'),
  ];
  await queryAt(process.env.TEST_DATABASE_URL, `CREATE ROLE ${username} LOGIN PASSWORD '${password}'`);
  atEnd(() => queryAt(process.env.TEST_DATABASE_URL, `DROP ROLE ${username}`));
  const owner = await scratchDatabase();
  const url = Object.assign(new URL(owner), { username, password }).href;

  const [grant] = /GRANT [^;]+/.exec(await refusalAt(url));
  expect(grant).toBe(`GRANT USAGE, CREATE ON SCHEMA public TO ${username}`);
  await queryAt(owner, grant);
  await (await open(url)).close();
});

describeWithPgBouncer('through PgBouncer', () => {
  let bouncer;
  beforeAll(async () => (bouncer = await startPgBouncer(await slowSearchDatabase())));

  test('in session mode over TLS, posts are stored durably, metrics are read and searches are cancelled', async () => {
    const METRICS_TOKEN = 'the-token-of-the-scraper';
    const DATABASE_URL = `${bouncer.url}?sslmode=require&uselibpqcompat=true`;
    const server = await startTestServer({ DATABASE_URL, METRICS_TOKEN });
    const team = await server.createTeam();
    expect((await send((await team.createForm()).endpoint, { json: { a: 1 } })).status).toBe(200);
    expect((await send(`${server.url}/health/ready`)).status).toBe(200);
    expect((await send(`${server.url}/metrics`, { token: METRICS_TOKEN })).text).toContain(
      'formhold_database_up 1',
    );

    const { rows } = await server.runtime.database.reservePool({ statement_timeout: 15_000 }).query(
      `SELECT current_setting('synchronous_commit') AS commits, current_setting('statement_timeout') AS statements,
              current_setting('idle_in_transaction_session_timeout') AS orphans`,
    );
    expect(rows).toEqual([{ commits: 'on', statements: '15s', orphans: '20s' }]);

    const hangUp = abandonable(`${server.url}/api/v1/submissions?q=slow`, team.token);
    await searchesRunning(server, 1);
    hangUp();
    await searchesRunning(server, 0);
    await server.stop();
  });

  test('transaction mode is refused at the start', async () => {
    expect(await refusalAt(bouncer.transactionUrl)).toContain('pool_mode = session');
  });

  test('each fault of a private certificate names its remedy, and the remedies work', async () => {
    const root = `sslrootcert=${bouncer.certificate}`;
    const [byAddress, byName] = [bouncer.url, bouncer.url.replace('127.0.0.1', 'localhost')];
    expect(await refusalAt(`${byName}?sslmode=verify-full`)).toMatch(
      /SELF_SIGNED.*sslrootcert=.*uselibpqcompat=true/,
    );
    expect(await refusalAt(`${byAddress}?sslmode=verify-full&${root}`)).toMatch(
      /another host name.*verify-ca/,
    );
    expect(await refusalAt(`${byName}?${root}.missing`)).toMatch(
      /cert.pem.missing cannot be read.*sslrootcert/,
    );

    for (const connectionString of [
      `${byName}?sslmode=verify-full&${root}`,
      `${byAddress}?sslmode=verify-ca&uselibpqcompat=true&${root}`,
    ]) {
      const connection = await connect({ connectionString });
      expect(connection.socket.encrypted).toBe(true);
      await connection.end();
    }
  });
});
