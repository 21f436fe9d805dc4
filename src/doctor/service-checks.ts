import type { Settings } from '../platform/config/settings.js';
import { MailTransport } from '../platform/mailer/mail-transport.js';
import { containFaults, redisCause } from '../platform/redis/redis-faults.js';
import { fault, type Finding, fine, remark } from './finding.js';

export async function checkSmtp(settings: Settings, withinMs: number): Promise<Finding> {
  const { ok, message, warning } = await new MailTransport(settings).verify(withinMs);
  const text = warning ? `${message} ${warning}` : message;
  if (!ok) return fault(text);
  return warning ? remark(text) : fine(text);
}

export async function checkRedis({ redisUrl }: Settings, withinMs: number): Promise<Finding> {
  if (!redisUrl) return fine('REDIS_URL is not set, which one node does not need.');
  const { Redis } = await import('ioredis');
  const redis = new Redis(redisUrl, {
    lazyConnect: true,
    enableReadyCheck: false,
    retryStrategy: null,
    connectTimeout: withinMs,
    commandTimeout: withinMs,
    disconnectTimeout: 100,
  });
  // A failed connection rejects with a general error, and names its cause only here.
  let cause: unknown;
  containFaults(redis, (error) => (cause ??= error));
  try {
    await redis.connect();
    // Jobs and rate limits write through scripts. A cluster refuses two keys that are in different slots.
    const script = `redis.call('SET', KEYS[1], 1, 'PX', 1000) return redis.call('DEL', KEYS[1], KEYS[2])`;
    await redis.eval(script, 2, 'formhold:doctor:a', 'formhold:doctor:b');
    return fine('Redis answers and takes writes.');
  } catch (error) {
    return fault(`${redisCause(cause ?? error)} Check REDIS_URL, and that this Redis runs and takes writes.`);
  } finally {
    redis.disconnect();
  }
}
