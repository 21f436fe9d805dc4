import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { acquireEmbeddedPostgres } from '../../src/platform/database/embedded/embedded-postgres.js';
import { commandJson, runCommand, spawnServer } from '../support/command.js';
import { send } from '../support/http.js';
import { atEnd, eventually, queryAt, scratchDatabase, scratchFolder } from '../support/scratch.js';

const CREATE_TEAM = ['team', 'create', '--name', 'Acme', '--owner', 'Ada@Example.com'];

async function serverWithForm(environment) {
  const server = await spawnServer(environment);
  const { team, token } = await commandJson(CREATE_TEAM, environment);
  const form = (await send(`${server.url}/api/v1/forms`, { token, json: { name: 'Contact' } })).body.data;
  return { server, team, token, form };
}

test('every bad setting is named, and no value is printed', async () => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, '.env'), '\uFEFFPORT=hunter2\r\nDEFAULT_PLAN=hunter2\r\n');
  const environment = { DATABASE_URL: 'mysql://hunter2', TRUST_PROXY: 'hunter2', DEFAULT_PLAN: 'Pro' };
  const { code, stdout, stderr } = await runCommand(['serve'], environment, { cwd });
  expect([code, stderr.match(/^ +[A-Z_]+/gm).map((name) => name.trim())]).toEqual([
    1,
    ['PORT', 'DATABASE_URL', 'TRUST_PROXY'],
  ]);
  expect(stdout + stderr).not.toContain('hunter2');
});

test('a value that # cuts short is warned of by name, unless a variable replaces it', async () => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, '.env'), 'METRICS_TOKEN=hunter2#hunter3\nOIDC_LABEL=a#b\nPORT=none\n');
  const { stderr } = await runCommand(['serve'], { OIDC_LABEL: 'a#b' }, { cwd });
  expect(stderr.match(/^Warning.*/gm)).toEqual([expect.stringMatching(/METRICS_TOKEN.*quotes/)]);
  expect(stderr).not.toContain('hunter');
});

test('commands have --help, and failures are JSON too', async () => {
  expect(await runCommand(['team', 'create', '--help'], {})).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('--owner'),
  });
  const environment = { DATABASE_URL: await scratchDatabase(), DATA_DIR: scratchFolder() };
  const { code, stdout } = await runCommand([...CREATE_TEAM, '--plan', 'gold', '--json'], environment);
  expect([code, Object.keys(JSON.parse(stdout).errors)]).toEqual([1, ['plan']]);
});

test('team create works on the embedded database before any server has run', async () => {
  const environment = { DATA_DIR: scratchFolder() };
  const created = await commandJson([...CREATE_TEAM, '--plan', 'pro', '--password-stdin'], environment, {
    input: 'correct horse\n',
  });
  expect(created).toEqual({
    team: { id: expect.stringMatching(/^team_/), name: 'Acme', plan: 'pro' },
    user: { id: expect.stringMatching(/^usr_/), email: 'ada@example.com' },
    token: expect.stringMatching(/^fh_live_/),
  });
  const server = await spawnServer(environment);
  expect(server.welcome_url).toBeNull();
  expect((await send(`${server.url}/api/v1/me`, { token: created.token })).body.data.abilities).toContain(
    'team:own',
  );
});

test('SIGTERM finishes a request under way, and the log has its id but no secret or answer', async () => {
  const { server, token, form } = await serverWithForm({
    DATABASE_URL: await scratchDatabase(),
    DATA_DIR: scratchFolder(),
  });
  await send(server.welcome_url);
  const slow = request(form.endpoint, { method: 'POST', headers: { expect: '100-continue' } });
  await once(slow, 'continue');
  slow.write('message=confid');
  const ended = server.stop('SIGTERM');
  await eventually(() => expect(server.output.stderr).toContain('Stopping'));
  const [response] = await once(slow.end('ential'), 'response');
  response.resume();

  const { code, stderr } = await ended;
  expect([response.statusCode, code]).toEqual([200, 0]);
  expect(
    stderr
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line)),
  ).toContainEqual(
    expect.objectContaining({
      request_id: response.headers['x-request-id'],
      route: '/f/:public_id',
      status: 200,
    }),
  );
  for (const secret of [token, 'confidential', server.welcome_url.split('/').at(-1)])
    expect(stderr).not.toContain(secret);
});

test('after SIGKILL under load, every id that was answered with success is there, once', async () => {
  const environment = { DATA_DIR: scratchFolder(), LOG_LEVEL: 'warn' };
  atEnd(async () => (await acquireEmbeddedPostgres(environment.DATA_DIR)).release());
  const { server, team, token, form } = await serverWithForm(environment);
  const limits = ['ip_per_minute', 'ip_per_hour', 'form_per_minute'].map((name) => `--limit=${name}=1000000`);
  await commandJson(['team', 'update', team.id, ...limits], environment);

  const answered = new Map();
  let sent = 0;
  const visitor = async () => {
    while (sent < 20_000) {
      const n = sent++;
      const answer = await send(form.endpoint, { json: { n } }).catch(() => null);
      if (!answer) return;
      expect(answer.status).toBe(200);
      if (answered.set(answer.body.id, n).size === 500) void server.stop('SIGKILL');
    }
  };
  await Promise.all(Array.from({ length: 32 }, visitor));
  expect((await server.ended).code).toBeNull();

  const restarted = await spawnServer(environment);
  const postgres = await acquireEmbeddedPostgres(environment.DATA_DIR);
  const rows = await queryAt(postgres.url, `SELECT id, (payload->>'n')::int AS n FROM submissions`).finally(
    () => postgres.release(),
  );
  const stored = new Map(rows.map(({ id, n }) => [id, n]));
  expect([...answered].filter(([id, n]) => stored.get(id) !== n)).toEqual([]);
  expect(new Set(stored.values()).size).toBe(rows.length);
  expect((await send(`${restarted.url}/api/v1/stats`, { token })).body.data.total).toBe(rows.length);
});
