import type { Socket } from 'node:net';
import pg from 'pg';
import { sendCancelRequest } from './cancel-request.js';

export interface ConnectionConfig extends pg.PoolConfig {
  /** Told of each connection once it is ready for use. */
  watch?: { add(connection: Connection): void };
  /** What to send when there is nothing else to say. */
  heartbeat?: string;
}

/** A server process. The time tells it from a later one with that pid, or from one on another server. */
export interface Backend {
  pid: number;
  started: string | null;
}

/** Heartbeats keep a living process below this, so it only frees the locks of one that is gone or cut off. */
export const ORPHAN_MS = 20_000;
const GOODBYE_MS = 1000;

// Stronger modes of synchronous_commit, such as remote_apply, stay as the operator set them.
const SET_UP = `
  SELECT pid, extract(epoch FROM backend_start)::text AS started,
    set_config('synchronous_commit', coalesce(nullif(current_setting('synchronous_commit'), 'off'), 'on'), false),
    (SELECT count(set_config(key, value, false)) FROM json_each_text($1))
  FROM pg_stat_get_activity(pg_backend_pid())`;

/** Every connection to PostgreSQL, in a pool or alone. It is set up before its first query, and always ends. */
export class Connection extends pg.Client {
  declare readonly readyForQuery: boolean;
  declare readonly processID: number;
  declare readonly secretKey: number;
  backend: Backend | undefined;
  private readonly options: ConnectionConfig;
  private readonly sessionSettings: string;
  private hasQueryFailed = false;
  private ending: Promise<void> | undefined;

  constructor(options: ConnectionConfig = {}) {
    // The driver would send these as start-up parameters, which PgBouncer refuses.
    const {
      statement_timeout,
      lock_timeout,
      idle_in_transaction_session_timeout = ORPHAN_MS,
      ...rest
    } = options;
    super(rest);
    this.options = options;
    this.sessionSettings = JSON.stringify({
      statement_timeout: statement_timeout === false ? undefined : statement_timeout,
      lock_timeout,
      idle_in_transaction_session_timeout,
    });
    // A lost connection fails its own query. Without a listener it would end the process as well.
    this.on('error', () => undefined);
    this.connection.on('errorMessage', () => (this.hasQueryFailed = true));
    this.connection.on('readyForQuery', () => (this.hasQueryFailed = false));
  }

  get socket(): Socket {
    return this.connection.stream as Socket;
  }

  /** Bytes in both directions so far. */
  get traffic(): number {
    return this.socket.bytesRead + this.socket.bytesWritten;
  }

  override connect(): Promise<pg.Client>;
  override connect(callback: (error: Error) => void): void;
  override connect(callback?: (error: Error) => void): Promise<pg.Client> | void {
    const ready = this.connectAndSetUp();
    if (!callback) return ready;
    ready.then(() => (callback as () => void)(), callback);
  }

  override end(): Promise<void>;
  override end(callback: (error: Error) => void): void;
  override end(callback?: (error: Error) => void): Promise<void> | void {
    this.ending ??= this.cancelAndEnd();
    if (!callback) return this.ending;
    void this.ending.then(callback as () => void);
  }

  sendHeartbeat(): void {
    // An empty query changes nothing, even in a transaction that has failed.
    if (!this.ending) this.query(this.options.heartbeat ?? ';').catch(() => undefined);
  }

  /** Fails the query under way, whose outcome stays unknown. No pool takes the connection back. */
  drop(reason: string): void {
    this.socket.destroy(Object.assign(new Error(reason), { code: 'ETIMEDOUT' }));
  }

  private async connectAndSetUp(): Promise<pg.Client> {
    const patience = this.options.connectionTimeoutMillis ?? 5000;
    const timer = setTimeout(() => this.drop('The database did not answer a new connection.'), patience);
    try {
      await super.connect();
      const { pid, started } = (await this.query<Backend>(SET_UP, [this.sessionSettings])).rows[0]!;
      this.backend = { pid, started };
    } catch (error) {
      this.socket.destroy();
      throw error;
    } finally {
      clearTimeout(timer);
    }
    this.options.watch?.add(this);
    return this;
  }

  private async cancelAndEnd(): Promise<void> {
    // PostgreSQL would notice that we have left only when it has something to send.
    if (this.backend && !this.readyForQuery && !this.hasQueryFailed && !this.socket.destroyed) {
      // A cancelled wait for a replica reads as a commit, so nobody may hear the answer.
      this.socket.pause();
      await sendCancelRequest(this);
    }
    const timer = setTimeout(() => this.socket.destroy(), GOODBYE_MS);
    await super.end();
    clearTimeout(timer);
  }
}
