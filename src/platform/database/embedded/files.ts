import fs from 'node:fs';
import { dirname } from 'node:path';

export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

export function readIfPresent(path: string): string | undefined {
  try {
    return fs.readFileSync(path, 'utf8');
  } catch (error) {
    // ESRCH is what /proc answers when a process ends during the read.
    if (errorCode(error) === 'ENOENT' || errorCode(error) === 'ESRCH') return undefined;
    throw error;
  }
}

export function flushToDisk(path: string): void {
  const descriptor = fs.openSync(path, 'r');
  try {
    fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

/** Keeps a command run with sudo from leaving files that the folder's owner cannot use. */
export function handToFolderOwner(path: string): void {
  if (process.getuid?.() !== 0) return;
  const { uid, gid } = fs.statSync(dirname(path));
  fs.lchownSync(path, uid, gid);
}

export function writePrivateFile(path: string, content: string | Buffer): void {
  const draft = `${path}.new`;
  fs.rmSync(draft, { force: true });
  fs.writeFileSync(draft, content, { mode: 0o600, flag: 'wx' });
  handToFolderOwner(draft);
  flushToDisk(draft);
  fs.renameSync(draft, path);
  flushToDisk(dirname(path));
}
