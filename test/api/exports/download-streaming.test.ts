import { get } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { Exporter } from '../../../src/exports/exporter.js';
import { MAX_EXPORTS_PER_TEAM } from '../../../src/exports/snapshots.js';
import { send } from '../../support/http.js';
import { captureErrors } from '../../support/logged-errors.js';
import { eventually } from '../../support/scratch.js';
import { startTestServer } from '../../support/server.js';

// Far more than the sockets on the way can hold.
const ROWS = 400;
const EXPORTING = `FROM pg_stat_activity WHERE datname = current_database() AND application_name = 'formhold export'`;
let server;
let team;
let form;

beforeAll(async () => {
  server = await startTestServer();
  team = await server.createTeam();
  form = await team.createForm();
  await server.sql(
    `INSERT INTO submissions (id, form_id, status, version, payload, shape, search_text, spam_score, submitted_at)
     SELECT 'sub_' || n, $1, 'processed', 1, json_build_object('text', repeat(md5(n::text), 3000)), md5('')::uuid, '', 0,
            now() - n * interval '1 second'
     FROM generate_series(1, ${ROWS}) AS n`,
    [form.id],
  );
});

afterEach(() => eventually(async () => expect(await server.sql(`SELECT pid ${EXPORTING}`)).toEqual([])));

const path = () => `/forms/${form.id}/submissions/export`;
/** Resolves with a response that nobody reads yet. */
const begin = () =>
  new Promise((resolve, reject) =>
    get(`${server.url}/api/v1${path()}`, { headers: { authorization: `Bearer ${team.token}` } }, resolve).on(
      'error',
      reject,
    ),
  );
const submit = () => send(`${server.url}/f/${form.public_id}`, { json: { late: 'arrival' } });

test('what changes during a download does not show in it', async () => {
  const response = await begin();
  await server.sql(`DELETE FROM submissions WHERE id = 'sub_${ROWS}'`);
  await submit();
  const text = (await buffer(response)).toString();
  expect(text.match(/sub_\w+/g)).toEqual(Array.from({ length: ROWS }, (_, n) => `sub_${n + 1}`));
});

test('slow downloads hold up neither intake nor another team, and leaving frees their connections', async () => {
  const responses = await Promise.all(Array.from({ length: MAX_EXPORTS_PER_TEAM }, begin));
  expect(await server.sql(`SELECT pid ${EXPORTING}`)).toHaveLength(MAX_EXPORTS_PER_TEAM);
  expect((await submit()).status).toBeLessThan(300);
  expect(await team.get(path())).toMatchObject({ status: 503, headers: { 'retry-after': '2' } });
  const other = await server.createTeam();
  expect((await other.get(`/forms/${(await other.createForm()).id}/submissions/export`)).status).toBe(200);

  for (const response of responses) response.destroy();
  await eventually(async () => expect((await team.get(`${path()}?q=arrival`)).status).toBe(200));
});

test('losing the database midway cuts the transfer', async () => {
  captureErrors(server, /terminat|ECONNRESET|not queryable/i);
  const response = await begin();
  await server.sql(`SELECT pg_terminate_backend(pid) ${EXPORTING}`);
  await expect(buffer(response)).rejects.toThrow('aborted');
});

test.each(['json', 'xlsx'])('losing the database fails a %s stream', async (format) => {
  const [stored] = await server.sql('SELECT * FROM forms WHERE id = $1', [form.id]);
  const onRows = jest
    .fn()
    .mockImplementationOnce(() => server.sql(`SELECT pg_terminate_backend(pid) ${EXPORTING}`));
  const { stream } = await server.app.get(Exporter).open(stored, { format }, { onRows });
  await expect(buffer(stream)).rejects.toThrow(/terminat|ECONNRESET/i);
});
