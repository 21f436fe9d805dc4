import { setTimeout as pause } from 'node:timers/promises';
import { connect } from '../../dist/src/platform/database/open-database.js';
import { startSilentProxy } from '../../scripts/silent-proxy.js';
import { atEnd } from '../processes.js';
import { check, ending, tally, until } from './checks.js';
import { contentOf, inParallel, post } from './client.js';
import { startReceiver } from './crashes.js';

const CLIENTS = 8;
const secondsSince = (start) => Math.round((performance.now() - start) / 100) / 10;

export async function silence({ postgres, workers, createForm, newNode }) {
  console.log('\nSilence: open database connections swallow everything, while new ones work');
  const proxy = await startSilentProxy(postgres.url);
  atEnd(proxy.close);
  const receiver = await startReceiver();
  const form = await createForm('Silence', receiver.url);
  const nodes = await Promise.all(
    ['api', 'worker'].map((role) => newNode(role, 3, { DATABASE_URL: proxy.url })),
  );
  // Only the worker behind the proxy may deliver.
  await Promise.all([
    ...workers.map((worker) => worker.stop('SIGTERM')),
    ...nodes.map((node) => node.start()),
  ]);

  const answers = [];
  const probes = [];
  let sent = 0;
  let isOver = false;
  const repeat = async (step) => {
    while (!isOver && !ending.signal.aborted) await step().then(() => pause(100));
  };
  const timed = async (results, call) => {
    const start = performance.now();
    results.push({ start, ...(await call()), seconds: secondsSince(start) });
  };
  const load = Promise.all([
    inParallel(CLIENTS, () => repeat(() => timed(answers, () => post(nodes[0], form, contentOf(sent++))))),
    ...nodes.map((node) =>
      repeat(() => timed(probes, async () => ({ node, status: await node.probe('ready') }))),
    ),
  ]);
  await until('deliveries arrive', () => receiver.delivered.size >= 50);

  // As a node that is killed in mid-transaction: nobody is left to end its server process.
  const vanished = await connect({ connectionString: proxy.url });
  await vanished.query('BEGIN; LOCK submissions IN SHARE MODE');
  proxy.silence();
  vanished.socket.destroy();
  const cut = performance.now();
  const accepted = () => answers.filter(({ status }) => status === 200);
  const later = () => accepted().filter(({ start }) => start > cut);
  await until('a later post is stored', () => later().length > 0);
  check(secondsSince(cut) <= 30, `the API node stores again after ${secondsSince(cut)} s`);
  await until('a later post is delivered', () => later().some(({ id }) => receiver.delivered.has(id)));
  check(secondsSince(cut) <= 30, `the worker delivers again after ${secondsSince(cut)} s`);
  await Promise.all(nodes.map((node) => node.ready()));
  isOver = true;
  await load;

  const slowest = Math.max(...probes.map(({ seconds }) => seconds));
  check(
    slowest <= 2 && nodes.every((each) => probes.some(({ node, status }) => node === each && status === 503)),
    `ready failed on both nodes, and took ${slowest} s at most: ${tally(probes)}`,
  );
  await until('all is delivered', () => accepted().every(({ id }) => receiver.delivered.has(id)));
  const stored = new Set((await form.stored()).map(({ id }) => id));
  check(
    answers.every(({ status, id, asksForRetry }) => (status === 200 ? stored.has(id) : asksForRetry)),
    `each post was stored and delivered, or got 503: ${tally(answers)}`,
  );

  proxy.silence({ newOnesToo: true });
  const stuck = post(nodes[0], form, contentOf(sent));
  await pause(1500);
  const signalled = performance.now();
  const codes = await Promise.all(nodes.map((node) => node.stop('SIGTERM')));
  check(
    secondsSince(signalled) <= 46 && (await stuck).status !== 200,
    `with new connections silent too, SIGTERM ends both after ${secondsSince(signalled)} s, with ${codes.join(' and ')}`,
  );
  await Promise.all(workers.map((worker) => worker.start()));
}
