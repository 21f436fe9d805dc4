import { Injectable } from '@nestjs/common';
import { Background } from '../background/background.js';
import { Connection } from './connection.js';
import { Database, type Transaction } from './database.js';

/** Gets a message's subject, or null when messages may have been missed. */
type Listener = (subject: string | null) => void;

const CHANNEL = 'formhold';
export const LISTEN = `LISTEN ${CHANNEL}`;
const RECONNECT_MS = 500;

/** Tells every node about a committed change, over LISTEN and NOTIFY. */
@Injectable()
export class Broadcast {
  /** False while messages could be missed, so that caches know to stand aside. */
  listening = false;
  private readonly listeners = new Map<string, Listener[]>();
  private client: Connection | undefined;
  private retry: NodeJS.Timeout | undefined;

  constructor(
    private readonly database: Database,
    background: Background,
  ) {
    background.add({ start: () => this.connect(), stop: () => this.disconnect() });
  }

  subscribe(topic: string, listener: Listener): void {
    this.listeners.set(topic, [...(this.listeners.get(topic) ?? []), listener]);
  }

  async publish(transaction: Transaction, topic: string, subject: string = ''): Promise<void> {
    await transaction.rows('SELECT pg_notify($1, $2)', [CHANNEL, `${topic} ${subject}`]);
    // This node must know before it answers; the notification would come a moment later.
    transaction.afterCommit(() => this.deliver(topic, subject));
  }

  private deliver(topic: string, subject: string | null): void {
    for (const listener of this.listeners.get(topic) ?? []) listener(subject);
  }

  private async connect(): Promise<void> {
    const client = (this.client = new Connection({ ...this.database.connection, heartbeat: LISTEN }));
    const reconnect = (): void => {
      if (this.client !== client) return;
      void this.disconnect();
      this.retry = setTimeout(() => void this.connect(), RECONNECT_MS);
    };
    client.on('error', reconnect).on('end', reconnect);
    client.on('notification', ({ payload = '' }) => {
      const [topic = '', subject = ''] = payload.split(' ');
      this.deliver(topic, subject);
    });
    try {
      await client.connect();
      await client.query(LISTEN);
    } catch {
      return reconnect();
    }
    if (this.client !== client) return;
    this.listening = true;
    for (const topic of this.listeners.keys()) this.deliver(topic, null);
  }

  private async disconnect(): Promise<void> {
    const { client } = this;
    this.client = undefined;
    this.listening = false;
    clearTimeout(this.retry);
    await client?.end().catch(() => undefined);
  }
}
