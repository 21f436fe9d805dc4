import { once } from 'node:events';
import { createServer } from 'node:http';
import { setTimeout as pause } from 'node:timers/promises';
import { atEnd } from '../processes.js';
import { check, ending, tally, until } from './checks.js';
import { contentOf, inParallel, post } from './client.js';

const CLIENTS = 64;
const OUTAGE_MS = 3000;

/** A delivery counts once it is answered. The delay lets a kill catch some under way. */
export async function startReceiver() {
  const receiver = { delivered: new Map(), count: 0 };
  const server = createServer((request, response) => {
    let text = '';
    request.on('data', (chunk) => (text += chunk));
    request.on('end', () => setTimeout(() => response.end(), 20));
    response.on('finish', () => {
      const { submission } = JSON.parse(text).data;
      if (!submission) return;
      receiver.count++;
      receiver.delivered.set(submission.id, JSON.stringify(submission.payload));
    });
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  atEnd(() => server.close().closeAllConnections());
  return Object.assign(receiver, { url: `http://127.0.0.1:${server.address().port}` });
}

export async function crashes({ postgres, redis, apis, workers, nodes, createForm }, count) {
  console.log(`\nCrashes: ${count} submissions from ${CLIENTS} clients`);
  const receiver = await startReceiver();
  const form = await createForm('Crashes', receiver.url);
  const acknowledged = new Map();
  const answers = [];
  const duringOutage = [];
  let isDatabaseAway = false;
  let taken = 0;
  let allowed = 0;

  const submit = async (number) => {
    for (let attempt = 0; !ending.signal.aborted; attempt++) {
      const wasAway = isDatabaseAway;
      const headers = { 'idempotency-key': `key-${number}` };
      const answer = await post(apis[(number + attempt) % 2], form, contentOf(number), headers);
      answers.push(answer);
      if (wasAway && isDatabaseAway) duringOutage.push(answer);
      if (answer.status === 200) return acknowledged.set(number, answer.id);
      await pause(answer.status === 503 ? 500 : 50);
    }
  };
  const clients = inParallel(CLIENTS, async () => {
    while (taken < count && !ending.signal.aborted) await (taken < allowed ? submit(taken++) : pause(20));
  });

  const kill = (node) => [`SIGKILL ${node.name}`, () => node.stop('SIGKILL').then(() => node.start())];
  const outage = async () => {
    await postgres.crash();
    isDatabaseAway = true;
    await pause(OUTAGE_MS);
    await until('the clients have met the outage', () => duringOutage.length >= CLIENTS);
    isDatabaseAway = false;
    await postgres.start();
  };
  // The last two come after the kills, so that no restart hides a node that failed to recover.
  const faults = [
    ...[apis[0], workers[0], apis[1], workers[1]].map(kill),
    ['SIGKILL PostgreSQL', outage],
    ['flush Redis', redis.flush],
  ];
  const stretch = count / (faults.length + 1);
  for (const [index, [name, inject]] of faults.entries()) {
    // Clients stop half-way to the next fault until this one is over, so each fault meets load on any machine.
    allowed = (index + 1.5) * stretch;
    await until(`it is time to ${name}`, () => acknowledged.size >= (index + 1) * stretch);
    console.log(`  at ${acknowledged.size} acknowledged, ${receiver.delivered.size} delivered: ${name}`);
    await inject();
  }
  allowed = count;
  await until('every submission is acknowledged', () => acknowledged.size === count);
  await clients;
  await until('no submission is owed a job', async () => {
    await pause(500);
    return (await postgres.rows('SELECT FROM jobs WHERE submission_id IS NOT NULL LIMIT 1')).length === 0;
  });

  const stored = new Map((await form.stored()).map(({ id, payload }) => [id, JSON.stringify(payload)]));
  const intactIn = (contents) =>
    [...acknowledged].filter(([number, id]) => contents.get(id) === contentOf(number)).length;
  const [kept, delivered] = [intactIn(stored), intactIn(receiver.delivered)];
  check(
    kept === count && stored.size === count,
    `stored once, with their own content: ${kept} of ${count}, in ${stored.size} rows`,
  );
  check(
    delivered === count,
    `delivered at least once: ${delivered} of ${count}, and ${receiver.count - receiver.delivered.size} repeats`,
  );
  check(
    duringOutage.every(({ asksForRetry }) => asksForRetry),
    `only 503 with Retry-After while the database was away: ${tally(duringOutage)}`,
  );
  check(
    answers.every(
      ({ status, asksForRetry }) => status === 200 || asksForRetry || /^E(CONN|PIPE)/.test(status),
    ),
    `no 500 or other refusal at any time: ${tally(answers)}`,
  );

  await Promise.all(nodes.map((node) => node.ready()));
  for (const [index, worker] of workers.entries()) {
    // With the other worker frozen, a delivery can only be this one's.
    const other = workers[1 - index].child;
    other.kill('SIGSTOP');
    const { status, id } = await post(apis[index], form, contentOf(count + index));
    if (id) await until(`${worker.name} delivers`, () => receiver.delivered.has(id));
    other.kill('SIGCONT');
    check(status === 200, `recovered by themselves: ${apis[index].name} stores and ${worker.name} delivers`);
  }
}
