import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { freePort } from '../../src/platform/database/embedded/connection.js';
import { describeWith, findProgram } from './programs.js';
import { atEnd, eventually, scratchFolder } from './scratch.js';

// An ordinary user's PATH lacks /usr/sbin.
const nginx = findProgram('nginx') ?? ['/usr/sbin/nginx'].find(existsSync);
const caddy = findProgram('caddy');

export const describeWithNginx = describeWith(nginx, 'nginx');
export const describeWithCaddy = describeWith(caddy, 'caddy');

/** A file of deploy/, with each `[text, replacement]` applied. */
function shipped(name, replacements) {
  return replacements.reduce(
    (text, [from, to]) => {
      expect(text).toContain(from);
      return text.replaceAll(from, to);
    },
    readFileSync(join('deploy', name), 'utf8'),
  );
}

async function runUntilEnd(port, program, args, env) {
  const child = spawn(program, args, { env, stdio: ['ignore', 'ignore', 'pipe'] });
  let log = '';
  child.stderr.on('data', (text) => (log += text));
  const ended = once(child, 'exit');
  atEnd(() => child.kill() && ended);
  await eventually(async () => {
    const socket = connect(port, '127.0.0.1');
    await once(socket, 'connect').catch(() =>
      Promise.reject(new Error(`${program} does not listen: ${log}`)),
    );
    socket.destroy();
  });
}

/** The real nginx with the shipped configuration. Gives its two origins, and the certificate to trust. */
export async function startNginx(server) {
  const folder = scratchFolder();
  const [plain, secure] = [await freePort(), await freePort()];
  const request = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout privkey.pem -out fullchain.pem
    -subj /CN=test -addext subjectAltName=IP:127.0.0.1`;
  execFileSync('openssl', request.split(/\s+/), { cwd: folder, stdio: 'pipe' });
  const site = shipped('nginx.conf', [
    ['127.0.0.1:3000', new URL(server.url).host],
    ['listen 80;', `listen 127.0.0.1:${plain};`],
    ['listen 443 ', `listen 127.0.0.1:${secure} `],
    ['listen [::]', '# listen [::]'],
    ['/etc/letsencrypt/live/forms.example.com', folder],
  ]);
  const paths = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map(
    (name) => `${name}_temp_path ${name};`,
  );
  writeFileSync(
    join(folder, 'nginx.conf'),
    `daemon off; master_process off; pid nginx.pid; events {} http { access_log off; ${paths.join(' ')}\n${site} }`,
  );
  await runUntilEnd(secure, nginx, ['-p', folder, '-c', 'nginx.conf', '-e', 'stderr'], {});
  const ca = readFileSync(join(folder, 'fullchain.pem'));
  return { url: `https://127.0.0.1:${secure}`, plainUrl: `http://127.0.0.1:${plain}`, ca };
}

/** The real Caddy with the shipped file, on plain HTTP, so that it asks nobody for a certificate. */
export async function startCaddy(server) {
  const folder = scratchFolder();
  const port = await freePort();
  const url = `http://127.0.0.1:${port}`;
  const site = shipped('Caddyfile', [
    ['127.0.0.1:3000', new URL(server.url).host],
    ['forms.example.com {', `${url} {\nbind 127.0.0.1`],
  ]);
  const file = join(folder, 'Caddyfile');
  writeFileSync(file, `{\nadmin off\nauto_https off\n}\n${site}`);
  await runUntilEnd(port, caddy, ['run', '--config', file], { HOME: folder });
  return { url };
}
