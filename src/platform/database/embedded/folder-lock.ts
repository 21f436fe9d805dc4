import { setTimeout as sleep } from 'node:timers/promises';
import lockfile from 'proper-lockfile';
import { OperatorError } from '../../errors/operator-error.js';
import { errorCode } from './files.js';

const STALE_AFTER_MS = 4000;
// Longer than a start may take, since crash recovery runs under the lock.
const WAIT_LIMIT_MS = 400_000;

/** Runs the work while no other process starts or stops this cluster. */
export async function withFolderLock<T>(
  clusterDir: string,
  warn: (message: string) => void,
  work: () => T | Promise<T>,
): Promise<T> {
  const unlock = await takeLock(clusterDir, warn);
  try {
    return await work();
  } finally {
    // A lock that cannot be removed goes stale by itself.
    await unlock().catch(() => {});
  }
}

async function takeLock(clusterDir: string, warn: (message: string) => void): Promise<() => Promise<void>> {
  const deadline = performance.now() + WAIT_LIMIT_MS;
  while (performance.now() < deadline) {
    try {
      return await lockfile.lock(clusterDir, {
        realpath: false,
        stale: STALE_AFTER_MS,
        update: 1000,
        onCompromised: (error) => warn(`Lost the lock on ${clusterDir}: ${error.message}`),
      });
    } catch (error) {
      if (errorCode(error) !== 'ELOCKED') throw error;
    }
    // Uneven pauses keep two waiters from breaking a stale lock at the same moment.
    await sleep(20 + Math.random() * 100);
  }
  throw new OperatorError(`Another process has held ${clusterDir}.lock for several minutes.`);
}
