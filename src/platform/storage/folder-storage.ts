import { existsSync } from 'node:fs';
import { mkdir, open, opendir, rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { Readable } from 'node:stream';
import { markContent, Storage, type StoredObject } from './storage.js';

const UNFINISHED = '.unfinished';

export class FolderStorage extends Storage {
  constructor(private readonly root: string) {
    super();
  }

  async put(key: string, content: AsyncIterable<Uint8Array>): Promise<void> {
    const path = this.pathOf(key);
    await mkdir(dirname(path), { recursive: true, mode: 0o700 });
    const file = await open(path + UNFINISHED, 'w', 0o600);
    try {
      await writeFile(file, content);
      await file.sync();
    } catch (error) {
      await rm(path + UNFINISHED, { force: true });
      throw error;
    } finally {
      await file.close();
    }
    await rename(path + UNFINISHED, path);
    // The folders may be new too, and a name lasts only once the folder that holds it is synced.
    for (let entry = path; entry !== dirname(this.root); entry = dirname(entry))
      await syncFolder(dirname(entry));
  }

  async get(key: string): Promise<Readable | undefined> {
    return (await open(this.pathOf(key)).catch(unlessAbsent))?.createReadStream();
  }

  async delete(key: string): Promise<void> {
    const path = this.pathOf(key);
    await Promise.all([rm(path, { force: true }), rm(path + UNFINISHED, { force: true })]);
  }

  async *list(folder: string): AsyncIterable<StoredObject> {
    for await (const entry of (await opendir(this.pathOf(folder)).catch(unlessAbsent)) ?? []) {
      const key = `${folder}/${entry.name}`;
      if (entry.isDirectory()) yield* this.list(key);
      else if (!key.endsWith(UNFINISHED)) {
        const facts = await stat(join(this.root, key)).catch(unlessAbsent);
        if (facts) yield { key, size: facts.size };
      }
    }
  }

  /** A root that is not there yet is no mount of its own, so it is shared exactly when the folder around it is. */
  override async putMark(name: string): Promise<void> {
    if (existsSync(this.root)) return super.putMark(name);
    const folder = dirname(this.root);
    await mkdir(folder, { recursive: true, mode: 0o700 });
    await writeFile(join(folder, name), markContent(), { mode: 0o600 });
    await syncFolder(folder);
  }

  override async hasMark(name: string): Promise<boolean> {
    return existsSync(join(dirname(this.root), name)) || super.hasMark(name);
  }

  private pathOf(key: string): string {
    if (!key.split('/').every((name) => /^\w[\w.-]*$/.test(name)))
      throw new Error('The storage key is not valid.');
    return join(this.root, key);
  }
}

export function unlessAbsent(error: NodeJS.ErrnoException): undefined {
  if (error.code !== 'ENOENT') throw error;
  return undefined;
}

export async function syncFolder(path: string): Promise<void> {
  // Windows cannot sync a folder.
  if (process.platform === 'win32') return;
  const folder = await open(path);
  await folder.sync().finally(() => folder.close());
}
