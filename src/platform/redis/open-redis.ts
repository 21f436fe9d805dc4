import type { Redis } from 'ioredis';

const COMMAND_TIMEOUT_MS = 500;
const CONNECT_TIMEOUT_MS = 2000;

/** A connection for calls that a request waits for: they fail fast and are never replayed. It keeps reconnecting. */
export async function openRedis(url: string): Promise<Redis> {
  const ioredis = await import('ioredis');
  const redis = new ioredis.Redis(url, {
    lazyConnect: true,
    enableOfflineQueue: false,
    autoResendUnfulfilledCommands: false,
    maxRetriesPerRequest: 0,
    commandTimeout: COMMAND_TIMEOUT_MS,
    connectTimeout: CONNECT_TIMEOUT_MS,
    socketTimeout: CONNECT_TIMEOUT_MS,
    disconnectTimeout: 100,
    retryStrategy: (attempt) => Math.min(attempt * 100, 1000),
  });
  // Callers learn of faults from their own commands, and the server starts without Redis.
  redis.on('error', () => undefined);
  await redis.connect().catch(() => undefined);
  return redis;
}
