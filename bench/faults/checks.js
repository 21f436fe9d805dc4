import { setTimeout as pause } from 'node:timers/promises';

const PATIENCE_MS = 180_000;

/** Aborted when the run ends, so that nothing is started or retried during the clean-up. */
export const ending = new AbortController();

export function check(holds, promise) {
  console.log(`  ${holds ? 'ok    ' : 'BROKEN'} ${promise}`);
  if (!holds) process.exitCode = 1;
}

export async function until(what, isTrue) {
  const deadline = performance.now() + PATIENCE_MS;
  while (!(await isTrue())) {
    ending.signal.throwIfAborted();
    if (performance.now() > deadline) throw new Error(`Gave up waiting until ${what}.`);
    await pause(20);
  }
}

/** Such as "200 x 950, 503 x 50". */
export function tally(answers) {
  const counts = new Map();
  for (const { status } of answers) counts.set(status, (counts.get(status) ?? 0) + 1);
  return [...counts]
    .map(([status, count]) => `${status} x ${count}`)
    .sort()
    .join(', ');
}
