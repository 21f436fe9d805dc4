import type { Redis } from 'ioredis';
import { containFaults } from './redis-faults.js';

const COMMAND_TIMEOUT_MS = 500;
const CONNECT_TIMEOUT_MS = 2000;

/** A connection for calls that a request waits for: they fail fast and are never replayed. It keeps reconnecting. */
export async function openRedis(
  url: string,
  onFault: (error: unknown) => void = () => undefined,
): Promise<Redis> {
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
  containFaults(redis, onFault);
  // The server starts without Redis.
  await redis.connect().catch(() => undefined);
  return redis;
}
