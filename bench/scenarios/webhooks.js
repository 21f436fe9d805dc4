import { setTimeout as pause } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { load, median, percentile, postOf, ROUNDS } from '../load.js';
import { startFormhold, startProgram } from '../processes.js';

const SINGLE_POSTS = 50;
const MAX_DRAIN_MS = 120_000;

export function startReceiver() {
  return startProgram([fileURLToPath(new URL('../receiver.js', import.meta.url))]);
}

export async function deliveredAll({ database }) {
  const deadline = performance.now() + MAX_DRAIN_MS;
  while ((await database.query('SELECT FROM jobs LIMIT 1')).rowCount > 0) {
    if (performance.now() > deadline) throw new Error('The deliveries did not finish.');
    await pause(50);
  }
}

export async function run() {
  const formhold = await startFormhold({ OUTBOUND_ALLOW: '127.0.0.1/32' });
  const receiver = await startReceiver();
  const ask = async (path) => (await fetch(receiver.url + path)).json();
  const { data: plain } = await formhold.api('POST', '/forms', { name: 'Plain' });
  const { data: hooked } = await formhold.api('POST', '/forms', { name: 'With a webhook' });
  await formhold.api('POST', `/forms/${hooked.id}/webhooks`, { url: receiver.url });

  const answeredAt = [];
  while (answeredAt.length < SINGLE_POSTS) {
    await (await fetch(hooked.endpoint, postOf())).text();
    answeredAt.push(performance.timeOrigin + performance.now());
    await pause(120);
  }
  await pause(1000);
  const delays = (await ask('/arrivals')).map((arrivedAt, index) => arrivedAt - answeredAt[index]);
  if (delays.length !== SINGLE_POSTS)
    throw new Error(`${delays.length} of ${SINGLE_POSTS} webhooks arrived.`);

  const deliveryRate = async () => {
    const [before, began] = [await ask('/count'), performance.now()];
    const { answered } = await load(postOf(hooked.endpoint));
    await deliveredAll(formhold);
    const seconds = (performance.now() - began) / 1000;
    const delivered = (await ask('/count')) - before;
    if (delivered < answered) throw new Error(`${delivered} of ${answered} webhooks arrived.`);
    return delivered / seconds;
  };
  const rounds = [];
  while (rounds.length <= ROUNDS) {
    rounds.push({ intake: (await load(postOf(plain.endpoint))).rate, deliveries: await deliveryRate() });
  }
  // The first round is the warm-up.
  const [intake, deliveries] = ['intake', 'deliveries'].map((name) =>
    median(rounds.slice(1).map((round) => round[name])),
  );

  console.log(`\nWebhooks: from answer to arrival on an idle server, ${SINGLE_POSTS} posts`);
  console.log(`median ${median(delays).toFixed(1)} ms, p90 ${percentile(delays, 0.9).toFixed(1)} ms`);
  const row = (rate) => ({ 'per second': Math.round(rate), ratio: Number((rate / intake).toFixed(2)) });
  console.table({
    'intake without a webhook': row(intake),
    'deliveries, from the first post to the last arrival': row(deliveries),
  });
}
