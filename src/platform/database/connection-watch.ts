import { setTimeout as sleep } from 'node:timers/promises';
import type { Log } from '../logging/log.js';
import { Connection, type ConnectionConfig } from './connection.js';
import { writeRefusalIn } from './database-errors.js';

interface Watched {
  connection: Connection;
  traffic: number;
  /** Ticks since the last byte, or since the server last said that it is at work. */
  quiet: number;
}

const QUIET_TICKS = 5;
const PATIENT_QUIET_TICKS = 60;
const UNEXPLAINED_TICKS = 20;
const CROWDED_TICKS = 300;
const TOO_MANY_CONNECTIONS = '53300';
const ASKING_MS = 5000;

const BACKENDS = `
  pg_stat_activity AS seen, json_to_recordset($1) AS ours (pid integer, started text) WHERE seen.pid = ours.pid`;
const IS_SAME = 'extract(epoch FROM backend_start)::text = ours.started';
const AT_WORK = `
  SELECT ours.pid FROM ${BACKENDS} AND coalesce(${IS_SAME}, true) AND wait_event_type IS DISTINCT FROM 'Client'`;
const END_ORPHANS = `SELECT pg_terminate_backend(ours.pid) FROM ${BACKENDS} AND ${IS_SAME}`;

/**
 * Drops connections that have gone silent. No time limit can tell those from long work, so when an answer is late,
 * a new connection asks the server. If its process is gone, or waits for us while we wait for it, the line is dead.
 */
export class ConnectionWatch {
  tickMs = 1000;
  /** For migrations, backup and restore: asks later, and drops nothing without the server's word. */
  isPatient = true;
  /** The last time that any query met a full disk or a read-only database. */
  lastWriteRefusal: { cause: string; at: number } | undefined;
  private readonly watched = new Set<Watched>();
  private timer: NodeJS.Timeout | undefined;
  private isAsking = false;
  /** The server is up but has no room for the question, so a late answer is most likely long work. */
  private isCrowded = false;

  constructor(
    private readonly config: ConnectionConfig,
    private readonly log?: Log,
  ) {}

  add(connection: Connection): void {
    const entry = { connection, traffic: connection.traffic, quiet: 0 };
    this.watched.add(entry);
    connection.once('end', () => this.watched.delete(entry));
    connection.connection.on('errorMessage', (error) => {
      const cause = writeRefusalIn(error);
      if (cause) this.lastWriteRefusal = { cause, at: performance.now() };
    });
    this.timer ??= this.nextTick();
  }

  dropAll(reason: string): void {
    for (const { connection } of this.watched) connection.drop(reason);
  }

  // Ticks are counted, not seconds, so a process that was stalled itself blames no connection.
  private nextTick(): NodeJS.Timeout {
    return setTimeout(() => {
      this.tick();
      this.timer = this.watched.size > 0 ? this.nextTick() : undefined;
    }, this.tickMs).unref();
  }

  private tick(): void {
    const late: Watched[] = [];
    for (const entry of this.watched) {
      const { connection } = entry;
      const { traffic, readyForQuery } = connection;
      // An export pauses its socket while its own reader is slow.
      const isHeldUp = !readyForQuery && connection.socket.isPaused();
      entry.quiet = traffic === entry.traffic && !isHeldUp ? entry.quiet + 1 : 0;
      entry.traffic = traffic;
      if (entry.quiet < QUIET_TICKS) continue;
      if (readyForQuery) connection.sendHeartbeat();
      else if (!this.isPatient || entry.quiet >= PATIENT_QUIET_TICKS) late.push(entry);
    }
    const limit = this.isCrowded ? CROWDED_TICKS : UNEXPLAINED_TICKS;
    if (!this.isPatient) this.drop(late.filter(({ quiet }) => quiet >= limit));
    if (late.length === 0 || this.isAsking) return;
    this.isAsking = true;
    this.askAbout(late)
      .then(() => (this.isCrowded = false))
      .catch((error: unknown) => {
        this.isCrowded = (error as { code?: string }).code === TOO_MANY_CONNECTIONS;
        this.log?.debug('The database cannot be asked about a late answer', { error });
      })
      .finally(() => (this.isAsking = false));
  }

  private async askAbout(late: Watched[]): Promise<void> {
    const before = new Map(late.map((entry) => [entry, entry.traffic]));
    const asker = new Connection({ ...this.config, query_timeout: ASKING_MS });
    const notAtWork = async (entries: Watched[]): Promise<Watched[]> => {
      const { rows } = await asker.query<{ pid: number }>(AT_WORK, [backendsOf(entries)]);
      const atWork = new Set(rows.map(({ pid }) => pid));
      for (const entry of entries) if (atWork.has(entry.connection.backend!.pid)) entry.quiet = 0;
      return entries.filter((entry) => entry.quiet > 0 && entry.connection.traffic === before.get(entry));
    };
    try {
      await asker.connect();
      // Only the role that logged in may see and end its processes.
      await asker.query('SET ROLE NONE');
      const doubtful = await notAtWork(late);
      if (doubtful.length === 0) return;
      // An answer may have been on its way.
      await sleep(2 * this.tickMs);
      const silent = await notAtWork(doubtful);
      this.drop(silent);
      // Their transactions would keep their locks.
      await asker.query(END_ORPHANS, [backendsOf(silent)]);
    } finally {
      await asker.end();
    }
  }

  private drop(silent: Watched[]): void {
    const open = silent.filter(({ connection }) => !connection.socket.destroyed);
    if (open.length > 0)
      this.log?.warn('Dropped database connections that went silent', { count: open.length });
    for (const { connection } of open) connection.drop('The database connection went silent.');
  }
}

function backendsOf(entries: Watched[]): string {
  return JSON.stringify(entries.map(({ connection }) => connection.backend));
}
