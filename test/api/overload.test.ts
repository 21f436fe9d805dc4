import { once } from 'node:events';
import { connect } from 'node:net';
import { gzipSync } from 'node:zlib';
import { MAX_REQUESTS, MAX_SHARED_BYTES } from '../../src/platform/http/capacity.js';
import { formData, send } from '../support/http.js';
import { eventually } from '../support/scratch.js';
import { startTestServer } from '../support/server.js';

const LARGE = { message: 'word '.repeat(200_000) };
const METRICS_TOKEN = 'the-token-of-the-scraper';
const sockets = [];
let server, team, form;

beforeAll(async () => {
  server = await startTestServer({ METRICS_TOKEN });
  team = await server.createTeam();
});
beforeEach(async () => (form = await team.createForm()));
afterEach(() => hangUp());

const hangUp = () => sockets.splice(0).forEach((socket) => socket.destroy());
const answers = (status, options) =>
  eventually(async () => {
    const answer = await send(form.endpoint, options);
    expect(answer.status).toBe(status);
    return answer;
  });

function head(length) {
  const { pathname } = new URL(form.endpoint);
  return `POST ${pathname} HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json\r\nContent-Length: ${length}\r\n\r\n`;
}

async function open(text) {
  const socket = connect(server.runtime.settings.port, '127.0.0.1').on('error', () => undefined);
  sockets.push(socket);
  await once(socket, 'connect');
  await new Promise((resolve) => socket.write(text, resolve));
}

test('bodies that are only declared take no room', async () => {
  for (let count = 0; count < 200; count++) await open(`${head(1_000_000)}{`);
  expect((await send(form.endpoint, { json: LARGE })).status).toBe(200);
});

test('when large bodies fill the memory, more are refused, while small posts and files pass', async () => {
  const unfinished = head(1_000_001) + ' '.repeat(1_000_000);
  for (let count = 0; count < MAX_SHARED_BYTES / 1_000_000 + 5; count++) await open(unfinished);
  // Malformed, so that nothing is stored while the others are still arriving.
  await answers(503, { body: '{'.repeat(1_000_000), headers: { 'content-type': 'application/json' } });

  const zipped = { 'content-type': 'application/json', 'content-encoding': 'gzip' };
  for (const options of [
    { json: LARGE },
    { multipart: formData(Object.entries(LARGE)) },
    { body: gzipSync(JSON.stringify(LARGE)), headers: zipped },
  ]) {
    expect(await send(form.endpoint, options)).toMatchObject({ status: 503, body: { error: 'unavailable' } });
  }
  expect(await team.stored(form)).toEqual([]);

  const file = new File([LARGE.message, LARGE.message], 'notes.txt', { type: 'text/plain' });
  expect((await send(form.endpoint, { multipart: formData([['notes', file]]) })).status).toBe(200);
  expect((await send(form.endpoint, { json: { message: 'Hello' } })).status).toBe(200);
  hangUp();
  await answers(200, { json: LARGE });
});

test('past the limit of requests only probes are answered, and a hang-up frees the places', async () => {
  const origin = 'https://example.com';
  const warnings = jest.spyOn(server.runtime.log, 'warn');
  for (let opened = 0; opened < MAX_REQUESTS; opened += 100) {
    await Promise.all(Array.from({ length: 100 }, () => open(head(100))));
  }
  const refusal = await answers(503, { headers: { origin } });
  expect(refusal.headers).toMatchObject({ 'retry-after': '2', 'access-control-allow-origin': origin });
  expect((await send(`${server.url}/health/live`)).status).toBe(200);

  const counts = async () => {
    const { text } = await send(`${server.url}/metrics`, { token: METRICS_TOKEN });
    const series = [
      /intake_total\{outcome="failed"\} (\d+)/,
      /_count\{method="POST",route="\/f\/:public_id",status="5xx"\} (\d+)/,
    ];
    return series.map((pattern) => Number(pattern.exec(text)?.[1] ?? 0));
  };
  const before = await counts();
  for (let count = 0; count < 5; count++) await answers(503, { json: { message: 'Hello' } });
  expect(await counts()).toEqual(before.map((count) => count + 5));
  expect(warnings.mock.calls.filter(([, { reason }]) => reason?.includes('too many requests'))).toEqual([
    [
      'Requests were turned away with 503',
      { reason: 'The server has too many requests under way.', count: 1 },
    ],
  ]);
  hangUp();
  await answers(200, { json: { message: 'Hello' } });
});
