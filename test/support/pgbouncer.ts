import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { freePort } from '../../src/platform/database/embedded/connection.js';
import { describeWith, findProgram } from './programs.js';
import { atEnd, eventually, queryAt, scratchFolder } from './scratch.js';

const program = findProgram('pgbouncer') ?? ['/usr/sbin/pgbouncer'].find((path) => existsSync(path));

export const describeWithPgBouncer = describeWith(findProgram('openssl') && program, 'pgbouncer or openssl');

/**
 * A real PgBouncer before the database, until the test file ends. `url` is in session mode and `transactionUrl` in
 * transaction mode. It offers TLS with the self-signed `certificate`, which is for `localhost`.
 */
export async function startPgBouncer(databaseUrl) {
  const { hostname, port: farPort, pathname, username, password } = new URL(databaseUrl);
  const [port, cwd] = [await freePort(), scratchFolder()];
  const request =
    'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2 -subj /CN=localhost';
  execFileSync('openssl', `${request} -keyout key.pem -out cert.pem`.split(' '), { cwd, stdio: 'ignore' });
  const far = `host=${hostname} port=${farPort || 5432} dbname=${pathname.slice(1)}`;
  writeFileSync(join(cwd, 'users'), `"${username}" "${decodeURIComponent(password)}"\n`);
  const settings = [
    '[databases]',
    `by_session = ${far} pool_mode=session`,
    `by_transaction = ${far} pool_mode=transaction`,
    '[pgbouncer]',
    'listen_addr = 127.0.0.1',
    `listen_port = ${port}`,
    'unix_socket_dir =',
    'auth_type = plain',
    'auth_file = users',
    'default_pool_size = 26',
    'client_tls_sslmode = allow',
    'client_tls_key_file = key.pem',
    'client_tls_cert_file = cert.pem',
  ];
  writeFileSync(join(cwd, 'pgbouncer.ini'), settings.join('\n'));
  // It refuses to run as root, and the user that it changes to must read these.
  const asRoot = process.getuid() === 0;
  if (asRoot) for (const name of ['.', 'key.pem', 'cert.pem', 'users']) chmodSync(join(cwd, name), 0o755);
  const child = spawn(program, [...(asRoot ? ['-u', 'nobody'] : []), 'pgbouncer.ini'], {
    cwd,
    stdio: 'ignore',
  });
  const ended = once(child, 'exit');
  atEnd(() => child.kill('SIGKILL') && ended);

  const at = (name) => `postgres://${username}:${password}@127.0.0.1:${port}/${name}`;
  await eventually(() => queryAt(at('by_session'), 'SELECT'));
  return { url: at('by_session'), transactionUrl: at('by_transaction'), certificate: join(cwd, 'cert.pem') };
}
