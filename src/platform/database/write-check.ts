import { writeRefusalIn } from './database-errors.js';
import type { Database } from './database.js';

const PATIENCE_MS = 1500;
const REFUSAL_COUNTS_MS = 3000;
const TEMPORARY_FILES_LIMITED = '53400';

// A row lock is a write: it is logged, and its commit waits for the disk and for replicas. Yet it leaves nothing to
// clean up. It needs no new space though, so the series is made to overflow into a temporary file.
const WRITE = `
  SET LOCAL statement_timeout = '5s'; SET LOCAL work_mem = '64kB';
  SELECT FROM migrations LIMIT 1 FOR UPDATE SKIP LOCKED;
  SELECT count(*) FROM generate_series(1, 5000)`;

const underWay = new WeakMap<Database, Promise<string | undefined>>();

/**
 * Why the database takes no writes just now, or nothing if it does. It answers within `patienceMs`, never rejects,
 * and names no address or secret. However many callers ask, it holds one connection of the shared pool at most.
 */
export async function writeProblem(
  database: Database,
  patienceMs: number = PATIENCE_MS,
): Promise<string | undefined> {
  const attempt = underWay.get(database) ?? tryToWrite(database).finally(() => underWay.delete(database));
  underWay.set(database, attempt);
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<string>((resolve) => {
    timer = setTimeout(
      resolve,
      patienceMs,
      'The database does not answer in time, or all connections are busy.',
    );
  });
  return Promise.race([attempt, late]).finally(() => clearTimeout(timer));
}

async function tryToWrite(database: Database): Promise<string | undefined> {
  try {
    await database.rows(WRITE);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== TEMPORARY_FILES_LIMITED)
      return writeRefusalIn(error) ?? 'The database cannot be reached, or refuses a write.';
  }
  // A disk may have room for this small write and not for real ones.
  const refusal = database.watch.lastWriteRefusal;
  return refusal && performance.now() - refusal.at < REFUSAL_COUNTS_MS ? refusal.cause : undefined;
}
