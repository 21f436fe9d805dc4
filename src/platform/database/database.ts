import pg from 'pg';
import type { DataSource, EntityManager } from 'typeorm';
import type { PostgresDriver } from 'typeorm/driver/postgres/PostgresDriver.js';
import type { ConnectionWatch } from './connection-watch.js';
import type { ConnectionConfig } from './connection.js';

const CLOSE_MS = 2000;

export type RowReader = Pick<Queries, 'rows'>;

/** Where a query runs: on the pool, or inside one transaction. */
export abstract class Queries {
  abstract readonly manager: EntityManager;

  abstract rows<Row>(sql: string, parameters?: unknown[]): Promise<Row[]>;

  async first<Row>(sql: string, parameters?: unknown[]): Promise<Row | undefined> {
    return (await this.rows<Row>(sql, parameters))[0];
  }

  async one<Row>(sql: string, parameters?: unknown[]): Promise<Row> {
    const row = await this.first<Row>(sql, parameters);
    if (row === undefined) throw new Error('A query that always returns a row returned none.');
    return row;
  }
}

export class Transaction extends Queries {
  readonly commitListeners: (() => void)[] = [];

  constructor(readonly manager: EntityManager) {
    super();
  }

  async rows<Row>(sql: string, parameters: unknown[] = []): Promise<Row[]> {
    const result = await this.manager.queryRunner!.query(sql, parameters, true);
    return result.records as Row[];
  }

  /** Makes transactions that name the same thing run one after the other, on every node. */
  async lock(name: string): Promise<void> {
    await this.rows('SELECT pg_advisory_xact_lock(hashtextextended($1, 0))', [name]);
  }

  afterCommit(listener: () => void): void {
    this.commitListeners.push(listener);
  }
}

export class Database extends Queries {
  readonly manager: EntityManager;
  private readonly pool: pg.Pool;
  private readonly reservedPools: pg.Pool[] = [];

  constructor(
    readonly dataSource: DataSource,
    readonly connection: ConnectionConfig,
    readonly watch: ConnectionWatch,
  ) {
    super();
    this.manager = dataSource.manager;
    this.pool = (dataSource.driver as PostgresDriver).master as pg.Pool;
    surviveLostConnections(this.pool);
  }

  async rows<Row>(sql: string, parameters: unknown[] = []): Promise<Row[]> {
    return (await this.pool.query(sql, parameters)).rows as Row[];
  }

  /** For hot paths: each connection parses and plans the statement once. */
  async prepared<Row>(name: string, text: string, values: unknown[]): Promise<Row[]> {
    return (await this.pool.query({ name, text, values })).rows as Row[];
  }

  async transaction<Result>(work: (transaction: Transaction) => Promise<Result>): Promise<Result> {
    const [result, listeners] = await this.dataSource.transaction(async (manager) => {
      const transaction = new Transaction(manager);
      return [await work(transaction), transaction.commitListeners] as const;
    });
    for (const listener of listeners) listener();
    return result;
  }

  /** Connections apart from the shared pool, for work that must neither wait for it nor exhaust it. */
  reservePool(options: pg.PoolConfig): pg.Pool {
    const pool = new pg.Pool({ ...this.connection, ...options });
    surviveLostConnections(pool);
    this.reservedPools.push(pool);
    return pool;
  }

  async close(): Promise<void> {
    // A pool waits for every connection that is still in use.
    const timer = setTimeout(() => this.watch.dropAll('The process is stopping.'), CLOSE_MS);
    const pools = [this.dataSource.destroy(), ...this.reservedPools.map((pool) => pool.end())];
    await Promise.all(pools).finally(() => clearTimeout(timer));
  }
}

// Without a listener, the loss of an idle connection would end the process.
function surviveLostConnections(pool: pg.Pool): void {
  pool.on('error', () => undefined);
}
