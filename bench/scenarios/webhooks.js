import { setTimeout as pause } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { load, median, percentile, postOf } from '../load.js';
import { startFormhold, startProgram } from '../processes.js';

const SINGLE_POSTS = 50;
const MAX_DRAIN_MS = 120_000;

export async function run() {
  const formhold = await startFormhold({ OUTBOUND_ALLOW: '127.0.0.1/32' });
  const receiver = await startProgram([fileURLToPath(new URL('../receiver.js', import.meta.url))]);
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

  await load(postOf(plain.endpoint), 2);
  const intake = await load(postOf(plain.endpoint));

  const began = performance.now();
  const burst = await load(postOf(hooked.endpoint));
  while ((await ask('/count')) < SINGLE_POSTS + burst.answered) {
    if (performance.now() - began > MAX_DRAIN_MS) throw new Error('The deliveries did not finish.');
    await pause(50);
  }
  const deliveries = (burst.answered * 1000) / (performance.now() - began);

  console.log(`\nWebhooks: from answer to arrival on an idle server, ${SINGLE_POSTS} posts`);
  console.log(`median ${median(delays).toFixed(1)} ms, p90 ${percentile(delays, 0.9).toFixed(1)} ms`);
  const row = (rate) => ({ 'per second': Math.round(rate), ratio: Number((rate / intake.rate).toFixed(2)) });
  console.table({
    'intake without a webhook': row(intake.rate),
    [`${burst.answered} deliveries, from the first post to the last arrival`]: row(deliveries),
  });
}
