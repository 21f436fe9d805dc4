import { setTimeout as pause } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import type pg from 'pg';
import { Database } from '../database/database.js';
import { LEASE_SECONDS } from './job-table.js';

const ROUND_MS = 500;

// The same lock that `job_is_held` tests.
const eachLock = (call: string): string =>
  `SELECT id FROM unnest($1::bigint[]) AS id WHERE ${call}(hashtextextended('job ' || id::text, 0))`;

/**
 * Keeps other workers off running jobs whose leases cannot be renewed, as on a full disk. A pin is an advisory lock:
 * it writes nothing, and ends with its connection.
 */
@Injectable()
export class JobPins {
  private readonly pool: pg.Pool;
  private readonly wanted = new Set<number>();
  private isKeeping = false;

  constructor(database: Database) {
    this.pool = database.reservePool({ max: 1 });
  }

  add(id: number): void {
    this.wanted.add(id);
    if (!this.isKeeping) void this.keep();
  }

  remove(id: number): void {
    this.wanted.delete(id);
  }

  private async keep(): Promise<void> {
    this.isKeeping = true;
    while (this.wanted.size > 0) await this.keepOnOneConnection().catch(() => pause(ROUND_MS));
    this.isKeeping = false;
  }

  private async keepOnOneConnection(): Promise<void> {
    const client = await this.pool.connect();
    const pinned = new Set<number>();
    const change = async (call: string, ids: number[]): Promise<number[]> =>
      (await client.query<{ id: number }>(eachLock(call), [ids])).rows.map(({ id }) => id);
    try {
      // A worker that is cut off loses its pins as it would lose its leases.
      await client.query(`SET idle_session_timeout = '${LEASE_SECONDS}s'`);
      while (this.wanted.size > 0) {
        const missing = [...this.wanted].filter((id) => !pinned.has(id));
        for (const id of await change('pg_try_advisory_lock', missing)) pinned.add(id);
        const finished = [...pinned].filter((id) => !this.wanted.has(id));
        for (const id of await change('pg_advisory_unlock', finished)) pinned.delete(id);
        await pause(ROUND_MS);
      }
    } finally {
      client.release(true);
    }
  }
}
