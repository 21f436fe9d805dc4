import { randomUUID } from 'node:crypto';
import { createWriteStream, rmSync } from 'node:fs';
import { rename, stat } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import { ClientError } from './client-error.js';

/** The file takes its name only when all of it is on disk; until then an older one stays as it is. */
export async function writeWholeFile(
  path: string,
  content: Iterable<string> | AsyncIterable<Uint8Array>,
): Promise<void> {
  const older = await stat(path).catch(() => undefined);
  if (older && !older.isFile()) throw new ClientError('invalid_file', `${path} is not a regular file.`);
  const partial = `${path}.${randomUUID().slice(0, 8)}.part`;
  const interrupt = (signal: NodeJS.Signals): void => {
    rmSync(partial, { force: true });
    process.kill(process.pid, signal);
  };
  process.once('SIGINT', interrupt).once('SIGTERM', interrupt);
  const file = createWriteStream(partial, { flags: 'wx', flush: true, mode: older?.mode });
  const closed = new Promise<void>((resolve) => file.once('close', resolve));
  try {
    await pipeline(content, file);
    await rename(partial, path);
  } finally {
    await closed;
    rmSync(partial, { force: true });
    process.off('SIGINT', interrupt).off('SIGTERM', interrupt);
  }
}
