// npm run faults [-- --count N]: breaks a cluster on loopback in several ways, and checks what Formhold promises.
import { once } from 'node:events';
import { parseArgs } from 'node:util';
import { cleanUp } from '../processes.js';
import { check, ending } from './checks.js';
import { startCluster } from './cluster.js';
import { crashes } from './crashes.js';
import { overload } from './overload.js';
import { shutdown } from './shutdown.js';
import { silence } from './silence.js';

const TIME_LIMIT_MS = 10 * 60_000;

const count = Number(parseArgs({ options: { count: { type: 'string', default: '20000' } } }).values.count);
if (!Number.isInteger(count) || count < 2000 || count > 40_000) {
  console.error('--count must be a whole number from 2000 to 40000.');
  process.exit(1);
}

async function run() {
  const cluster = await startCluster();
  await crashes(cluster, count);
  await overload(cluster, Math.round(count * 0.15));
  await silence(cluster);
  await shutdown(cluster, count / 10);
  const ownExits = cluster.nodes.reduce((sum, node) => sum + node.ownExits, 0);
  check(ownExits === 0, `no node exited by itself during the whole run: ${ownExits} exits`);
}

const stop = (reason) => ending.abort(new Error(reason));
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => stop(`Stopped by ${signal}.`));
process.on('uncaughtException', (error) => ending.abort(error));
setTimeout(stop, TIME_LIMIT_MS, 'The time limit has passed.');

try {
  await Promise.race([run(), once(ending.signal, 'abort')]);
  ending.signal.throwIfAborted();
} catch (error) {
  check(false, `the run did not finish: ${error.message}`);
}
ending.abort();
await cleanUp();
// A start that was under way may have added to the list meanwhile.
await cleanUp();
console.log(
  `\n${process.exitCode ? 'Failed' : 'Every promise held'}, after ${Math.round(process.uptime())} s.`,
);
process.exit();
