import { appendFile, mkdtemp, open, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Storage } from '../platform/storage/storage.js';

/** Stores objects, and can take back those that were new: the storage may be the very one that was backed up. */
export class ObjectLoader {
  private folder: string | undefined;

  constructor(private readonly storage: Storage) {}

  async put(key: string, content: AsyncIterable<Buffer>): Promise<void> {
    if (!(await this.storage.has(key))) {
      // Noted on disk, since there may be millions.
      this.folder ??= await mkdtemp(join(tmpdir(), 'formhold-restore-'));
      await appendFile(join(this.folder, 'keys'), `${key}\n`);
    }
    await this.storage.put(key, content);
  }

  async undo(): Promise<void> {
    if (!this.folder) return;
    for await (const key of (await open(join(this.folder, 'keys'))).readLines())
      await this.storage.delete(key);
  }

  async close(): Promise<void> {
    if (this.folder) await rm(this.folder, { recursive: true, force: true });
  }
}
