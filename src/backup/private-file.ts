import { randomUUID } from 'node:crypto';
import { rmSync } from 'node:fs';
import { type FileHandle, link, lstat, open, rename } from 'node:fs/promises';
import { dirname } from 'node:path';
import { OperatorError } from '../platform/errors/operator-error.js';
import { syncFolder, unlessAbsent } from '../platform/storage/folder-storage.js';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'];

/** A file for its owner alone, which takes its name only when all of it is on disk. */
export async function writePrivateFile(
  path: string,
  replace: boolean,
  fill: (file: FileHandle) => Promise<void>,
): Promise<void> {
  const taken = new OperatorError(`${path} exists. Choose another name, or add --force to replace it.`);
  const older = await lstat(path).catch(unlessAbsent);
  if (older && !older.isFile()) throw new OperatorError(`${path} is not a regular file.`);
  if (older && !replace) throw taken;

  const partial = `${path}.${randomUUID().slice(0, 8)}.part`;
  const file = await open(partial, 'wx', 0o600);
  const interrupt = (signal: NodeJS.Signals): void => {
    rmSync(partial, { force: true });
    process.kill(process.pid, signal);
  };
  for (const signal of SIGNALS) process.once(signal, interrupt);
  try {
    await fill(file);
    await file.sync();
    if (replace) await rename(partial, path);
    else {
      await link(partial, path).catch(async () => {
        // Either the name was taken meanwhile, or the file system has no links.
        if (await lstat(path).catch(unlessAbsent)) throw taken;
        await rename(partial, path);
      });
    }
  } finally {
    rmSync(partial, { force: true });
    for (const signal of SIGNALS) process.off(signal, interrupt);
    await file.close();
  }
  await syncFolder(dirname(path));
}
