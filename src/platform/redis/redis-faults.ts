import type { Redis } from 'ioredis';
import type { Log } from '../logging/log.js';

const REPEAT_MS = 60_000;
const IS_CLUSTER = 'REDIS_URL points at a Redis Cluster, which is not supported. Use a single Redis.';

const CAUSES = new Map([
  ['WRONGPASS', 'Redis refuses the user or password in REDIS_URL.'],
  ['NOAUTH', 'Redis wants a password, and REDIS_URL has no valid one.'],
  ['NOPERM', "Redis's ACL denies the user in REDIS_URL a command, key or channel."],
  [
    'NOTQUEUED',
    'Redis refuses jobs. Its ACL must allow the keys and channels "bull:*", and it needs free memory.',
  ],
  ['CROSSSLOT', IS_CLUSTER],
  ['MOVED', IS_CLUSTER],
  ['CLUSTERDOWN', IS_CLUSTER],
  ['READONLY', 'Redis is a read-only replica.'],
  ['OOM', 'Redis is out of memory.'],
  ['ECONNREFUSED', 'Nothing listens at the address in REDIS_URL.'],
  ['ENOTFOUND', 'The host name in REDIS_URL is unknown.'],
]);

/** In our own words, because Redis's errors can quote the password. */
export function redisCause(error: unknown): string {
  const { code, message } = Object(error) as { code?: unknown; message?: unknown };
  const word = typeof code === 'string' ? code : /^[A-Z]+(?= )/.exec(String(message))?.[0];
  if (word === undefined) return 'Redis does not answer.';
  return CAUSES.get(word) ?? `Redis failed (${word}).`;
}

/** Gives a function that logs each cause at most once a minute. */
export function redisFaultLogger(log: Log): (error: unknown) => void {
  const quietUntil = new Map<string, number>();
  return (error) => {
    const cause = redisCause(error);
    if (performance.now() < (quietUntil.get(cause) ?? 0)) return;
    quietUntil.set(cause, performance.now() + REPEAT_MS);
    log.warn('Redis cannot be used, so this node carries on without it', { cause });
  };
}

/**
 * ioredis sends commands of its own after connecting, and nobody awaits some of them. Left alone, a refusal would end
 * the process and print the command, password included.
 */
export function containFaults(redis: Redis, onFault: (error: unknown) => void): Redis {
  const send = redis.sendCommand.bind(redis);
  redis.sendCommand = (command, stream) => {
    command.promise.catch(() => undefined);
    return send(command, stream);
  };
  return redis.on('error', onFault);
}
