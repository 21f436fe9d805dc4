import { check, ending, tally, until } from './checks.js';
import { contentOf, inParallel, post } from './client.js';

const CLIENTS = 64;

export async function shutdown({ apis: [, node], nodes, createForm }, count) {
  console.log(`\nShutdown: SIGTERM under load from ${CLIENTS} clients, which do not retry`);
  const form = await createForm('Shutdown');
  const answers = [];
  let sent = 0;
  const clients = inParallel(CLIENTS, async () => {
    for (let status = 200; status === 200 && !ending.signal.aborted;) {
      const answer = await post(node, form, contentOf(sent++));
      answers.push(answer);
      ({ status } = answer);
    }
  });
  await until('the load is steady', () => answers.length >= count);
  console.log(`  at ${answers.length} answered, ${sent - answers.length} under way: SIGTERM ${node.name}`);
  const code = await node.stop('SIGTERM');
  await clients;

  const accepted = answers.filter(({ status }) => status === 200);
  const stored = new Set((await form.stored()).map(({ id }) => id));
  check(
    answers.every(({ status }) => status === 200 || status === 'ECONNREFUSED'),
    `each was answered, or refused before it was sent: ${tally(answers)}`,
  );
  check(
    stored.size === accepted.length && accepted.every(({ id }) => stored.has(id)),
    `exactly the answered ones are stored: ${stored.size}`,
  );
  const codes = [
    code,
    ...(await Promise.all(nodes.filter((other) => other !== node).map((other) => other.stop('SIGTERM')))),
  ];
  check(
    codes.every((each) => each === 0),
    `exit code 0, here and on the other nodes: ${codes.join(', ')}`,
  );
}
