import type { Readable } from 'node:stream';
import { Injectable } from '@nestjs/common';
import { Housekeeping } from '../platform/background/housekeeping.js';
import { Database } from '../platform/database/database.js';
import { ApiError, unavailable } from '../platform/errors/api-error.js';
import { JobHandlers } from '../platform/jobs/job-handlers.js';
import { JobKind } from '../platform/jobs/job-kind.js';
import { Log } from '../platform/logging/log.js';
import { Storage } from '../platform/storage/storage.js';

/** Written by a trigger on `stored_files`. */
const DELETE_FILE = new JobKind<{ id: string }>('delete-file');

// Far longer than the server lets a request last, so an upload under way is never taken for an orphan.
const ORPHANED = `submission_id IS NULL AND created_at < now() - interval '6 hours'`;

export const storageKeyOf = (id: string): string => `uploads/${id}`;

/** Keeps the objects in storage in step with their rows in `stored_files`. */
@Injectable()
export class FileStore {
  constructor(
    private readonly database: Database,
    private readonly storage: Storage,
    private readonly log: Log,
    handlers: JobHandlers,
    housekeeping: Housekeeping,
  ) {
    handlers.add(DELETE_FILE, {
      limits: () => ({ concurrency: 16 }),
      run: ({ data }) => storage.delete(storageKeyOf(data.id)),
    });
    housekeeping.sweep('stored_files', ORPHANED);
  }

  async put(id: string, content: AsyncIterable<Uint8Array>): Promise<void> {
    await this.database.rows('INSERT INTO stored_files (id, created_at) VALUES ($1, now())', [id]);
    await this.storage.put(storageKeyOf(id), content).catch((error: unknown) => this.failed(error));
  }

  get(id: string): Promise<Readable | undefined> {
    return this.storage.get(storageKeyOf(id)).catch((error: unknown) => this.failed(error));
  }

  /** For files that no commit can have claimed. It never fails: the job or the sweep finishes what is left. */
  async discard(ids: string[]): Promise<void> {
    if (ids.length === 0) return;
    try {
      await Promise.all(ids.map((id) => this.storage.delete(storageKeyOf(id))));
      await this.database.rows('DELETE FROM stored_files WHERE id = ANY($1)', [ids]);
    } catch (error) {
      this.log.warn('Discarded files are left to the sweep', { error });
    }
  }

  private failed(error: unknown): never {
    // A refusal of the content, such as its size, passes through the store.
    if (error instanceof ApiError) throw error;
    this.log.error('File storage failed', { error });
    throw unavailable('File storage cannot be reached just now.');
  }
}
