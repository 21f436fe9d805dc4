import type { Log } from '../platform/logging/log.js';

const DEADLINE_MS = 40_000;
const LAST_STEP_MS = 5000;

/**
 * Ends the process if it has not ended by itself in time. Nothing is lost by that: what was acknowledged is on disk,
 * and unfinished jobs are run again.
 */
export function exitAtDeadline(
  log: Log,
  lastStep: () => Promise<void>,
  exit: () => void = () => process.exit(1),
): void {
  setTimeout(() => {
    log.error('Stopping took too long, so the work under way is cut off', { seconds: DEADLINE_MS / 1000 });
    setTimeout(exit, LAST_STEP_MS);
    void lastStep().then(exit, exit);
  }, DEADLINE_MS).unref();
}
