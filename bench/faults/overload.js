import { canMeasureMemory, measured, memoryMb } from '../memory.js';
import { check, tally, until } from './checks.js';
import { contentOf, inParallel, post } from './client.js';

const MAX_RISE_MB = 768;
// More would exhaust the kernel's socket memory, which on loopback the clients share with the server.
const CLIENTS = 500;
const BODY = Buffer.from(JSON.stringify({ message: 'Please send us a quote. '.repeat(40_000) }));

export async function overload({ postgres, apis: [node], createForm }, count) {
  console.log(
    `\nOverload: ${count} posts of ${Math.round(BODY.length / 1024)} KB from ${CLIENTS} clients to one node, database stalled`,
  );
  const form = await createForm('Overload');
  const answers = [];
  const probes = [];
  const { pid } = node.child;

  const { riseMb } = await measured(pid, () =>
    postgres.withClient(async (client) => {
      await client.query('BEGIN; LOCK TABLE submissions IN EXCLUSIVE MODE');
      let sent = 0;
      const posts = inParallel(CLIENTS, async () => {
        while (sent++ < count) answers.push(await post(node, form, BODY));
      });
      // What the node has taken waits for the database, so the stall ends when all the rest is refused.
      await until('the excess is refused', async () => {
        probes.push({ status: await node.probe('live') });
        return answers.length >= count - 100;
      });
      await client.query('ROLLBACK');
      await posts;
    }),
  );

  const accepted = answers.filter(({ status }) => status === 200);
  const refused = answers.filter(({ asksForRetry }) => asksForRetry);
  const stored = new Set((await form.stored()).map(({ id }) => id));
  check(
    refused.length > 0 && accepted.length + refused.length === count,
    `each got 200, or 503 with Retry-After and CORS: ${tally(answers)}`,
  );
  check(
    stored.size === accepted.length && accepted.every(({ id }) => stored.has(id)),
    `exactly the accepted ones are stored: ${stored.size}`,
  );
  if (canMeasureMemory) {
    const peak = Math.round(memoryMb(pid, 'VmHWM'));
    const sent = Math.round((count * BODY.length) / 2 ** 20);
    check(
      riseMb < MAX_RISE_MB,
      `memory peaked at ${peak} MB, a rise of ${riseMb} MB (allowed: ${MAX_RISE_MB}) for ${sent} MB posted`,
    );
  }
  check(
    probes.every(({ status }) => status === 200),
    `the liveness probe was answered throughout: ${tally(probes)}`,
  );
  const afterwards = [await post(node, form, BODY), await post(node, form, contentOf(0))];
  check(
    afterwards.every(({ status }) => status === 200),
    `large and small posts are taken again: ${tally(afterwards)}`,
  );
}
