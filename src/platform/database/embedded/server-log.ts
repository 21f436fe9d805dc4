import fs from 'node:fs';
import { handToFolderOwner, writePrivateFile } from './files.js';

export const MAX_LOG_BYTES = 1024 * 1024;
const { O_APPEND, O_CREAT, O_NOFOLLOW, O_RDWR } = fs.constants;

/** PostgreSQL's standard error. Its own log collector can rotate by size but never deletes, so we trim. */
export class ServerLog {
  constructor(private readonly path: string) {}

  use<T>(work: (descriptor: number) => T): T {
    const descriptor = fs.openSync(this.path, O_RDWR | O_APPEND | O_CREAT | O_NOFOLLOW, 0o600);
    try {
      handToFolderOwner(this.path);
      return work(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
  }

  size(): number {
    return fs.statSync(this.path, { throwIfNoEntry: false })?.size ?? 0;
  }

  tail(fromOffset: number): string {
    return this.lastBytes(Math.min(2000, this.size() - fromOffset))
      .toString()
      .trim();
  }

  isFull(): boolean {
    return this.size() > MAX_LOG_BYTES;
  }

  trim(): void {
    if (!this.isFull()) return;
    const kept = this.lastBytes(MAX_LOG_BYTES);
    this.use((descriptor) => fs.ftruncateSync(descriptor));
    writePrivateFile(`${this.path}.1`, kept);
  }

  private lastBytes(count: number): Buffer {
    const buffer = Buffer.alloc(Math.max(0, count));
    const position = Math.max(0, this.size() - buffer.length);
    const length = this.use((descriptor) => fs.readSync(descriptor, buffer, 0, buffer.length, position));
    return buffer.subarray(0, length);
  }
}
