import { setTimeout as pause } from 'node:timers/promises';
import { BullModule, getQueueToken } from '@nestjs/bull';
import type { DynamicModule, Provider } from '@nestjs/common';
import type { Queue } from 'bull';
import { Redis } from 'ioredis';
import { containFaults, redisFaultLogger } from '../redis/redis-faults.js';
import type { Runtime } from '../runtime.js';
import { JobCarrier } from './job-carrier.js';
import { JobRunner } from './job-runner.js';
import { type ClaimedJob, JobTable, type Lease } from './job-table.js';

const LEASES_A_MESSAGE = 10;
const MESSAGES_AT_ONCE = 4;
const REDIS_PATIENCE_MS = 500;
const RECONNECT_MS = 500;
const REST_AFTER_FAULT_MS = 5000;

/**
 * Spreads claimed jobs over all workers. A message holds only leases, and is done once its jobs have started:
 * PostgreSQL says what is still owed, so a wiped Redis loses nothing and a slow job holds no place in the queue.
 */
class BullCarrier extends JobCarrier {
  private readonly starting = new Set<Promise<unknown>>();
  private restUntil = 0;
  private stopping = false;

  constructor(
    runner: JobRunner,
    private readonly table: JobTable,
    private readonly queue: Queue<Lease[]>,
    private readonly connections: Redis[],
    private readonly logFault: (error: unknown) => void,
  ) {
    super(runner);
  }

  override start(): void {
    // Bull would name its connection and subscribe to delayed jobs. We need neither, and it cannot survive their refusal.
    const skip = (): Promise<void> => Promise.resolve();
    Object.assign(this.queue, { setWorkerName: skip, _registerEvent: skip });
    this.queue.on('error', (error) => this.rest(error));
    this.queue.process(MESSAGES_AT_ONCE, ({ data }) => this.begin(data)).catch(() => undefined);
  }

  override async carry(jobs: ClaimedJob[]): Promise<void> {
    if (jobs.length === 0) return;
    const isUsable =
      Date.now() > this.restUntil && this.connections.every(({ status }) => status === 'ready');
    if (!isUsable) return super.carry(jobs);

    const leases = jobs.map(({ id, lease }) => ({ id, lease }));
    const messages = Array.from({ length: Math.ceil(leases.length / LEASES_A_MESSAGE) }, (_, index) => ({
      data: leases.slice(index * LEASES_A_MESSAGE, (index + 1) * LEASES_A_MESSAGE),
    }));
    let fault: unknown;
    const adding = this.queue.addBulk(messages).then((added) => {
      // Bull reports a refused message only by leaving out its id.
      if (added.some(({ id }) => !id)) throw new Error('NOTQUEUED by Redis');
    });
    adding.catch((error: unknown) => (fault = error));
    if (await succeedsInTime(adding)) return;
    this.rest(fault);
    await this.begin(leases);
  }

  /** For a while, this worker runs the jobs that it claims. */
  private rest(fault: unknown): void {
    if (!this.stopping) this.logFault(fault);
    this.restUntil = Date.now() + REST_AFTER_FAULT_MS;
  }

  override async stop(): Promise<void> {
    await succeedsInTime(this.queue.pause(true, true));
    this.stopping = true;
    await Promise.allSettled(this.starting);
    await super.stop();
    // Bull's own closing waits for Redis without end.
    await succeedsInTime(this.queue.close(true));
    for (const connection of this.connections) connection.disconnect();
    Object.assign(this.queue, { onApplicationShutdown: () => undefined });
  }

  // Taking over changes the lease, so a message that arrives twice starts its jobs once.
  private async begin(leases: Lease[]): Promise<void> {
    while (this.runner.room <= 0) await pause(20);
    if (this.stopping) return;
    const started = Promise.all(
      leases.map(async (lease) => {
        const job = await this.table.takeOver(lease);
        if (job) this.runner.run(job);
      }),
    );
    this.starting.add(started);
    await started.finally(() => this.starting.delete(started));
  }
}

function succeedsInTime(work: Promise<unknown>): Promise<boolean> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, REDIS_PATIENCE_MS, false);
    void work
      .then(
        () => resolve(true),
        () => resolve(false),
      )
      .finally(() => clearTimeout(timer));
  });
}

export function carryOnBull(
  { keyring, log }: Runtime,
  redisUrl: string,
): { queue: DynamicModule; carrier: Provider } {
  // Installations that share a Redis must not take each other's messages.
  const name = `formhold-${keyring.key('queue name').toString('hex', 0, 6)}`;
  const connections: Redis[] = [];
  const logFault = redisFaultLogger(log);
  const createClient = (): Redis => {
    const connection = new Redis(redisUrl, {
      enableReadyCheck: false,
      maxRetriesPerRequest: null,
      disconnectTimeout: 100,
      // Not by attempt: a connection whose password is refused counts as made, which would restart the count.
      retryStrategy: () => RECONNECT_MS,
    });
    connections.push(containFaults(connection, logFault));
    return connection;
  };
  return {
    queue: BullModule.registerQueue({
      name,
      createClient,
      defaultJobOptions: { removeOnComplete: true, removeOnFail: true },
      settings: { retryProcessDelay: 200 },
    }),
    carrier: {
      provide: JobCarrier,
      inject: [JobRunner, JobTable, getQueueToken(name)],
      useFactory: (runner: JobRunner, table: JobTable, queue: Queue<Lease[]>) =>
        new BullCarrier(runner, table, queue, connections, logFault),
    },
  };
}
