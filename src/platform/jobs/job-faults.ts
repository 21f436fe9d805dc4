import { isDatabaseAway, isDeadlock, writeRefusalIn } from '../database/database-errors.js';
import { ApiError } from '../errors/api-error.js';
import { OperatorError } from '../errors/operator-error.js';
import { packageFile } from '../package-files.js';

const PASSING_WAITS = { firstMs: 1000, longestMs: 60_000 };
const LASTING_WAITS = { firstMs: 60_000, longestMs: 3_600_000 };

const MEANINGS = new Map([
  ['57014', 'A query took too long.'],
  ['ENOSPC', 'The disk is full.'],
  ['EACCES', 'Access to a file was denied.'],
  ['ECONNREFUSED', 'A connection was refused.'],
]);

/** Whether the fault is likely to end by itself, as an outage does. */
export function isPassing(error: unknown): boolean {
  return isDatabaseAway(error) || isDeadlock(error) || (error instanceof ApiError && error.status === 503);
}

/** A fault of ours is never a reason to drop what is owed, so the job comes back, ever less often, until it is fixed. */
export function timeAfterFault(error: unknown, earlierFaults: number): Date {
  const { firstMs, longestMs } = isPassing(error) ? PASSING_WAITS : LASTING_WAITS;
  return new Date(Date.now() + Math.min(firstMs * 2 ** earlierFaults, longestMs));
}

/** The first frame in our own code, above the database's helpers. */
function placeIn(frames: string): string | undefined {
  for (const path of frames.split(packageFile()).slice(1)) {
    const place = /^\/(?:dist\/)?(src\/(?!platform\/database)[\w/.-]+:\d+)/.exec(path)?.[1];
    if (place) return place;
  }
  return undefined;
}

/** The error's class, code and place in our code. Its message may quote a visitor or a secret, so it is left out. */
export function causeOf(error: unknown): string {
  if (error instanceof OperatorError) return error.message;
  const { name, code, message, stack } = Object(error) as Record<string, unknown>;
  const place = placeIn(String(stack).split(String(message)).at(-1)!);
  const words = [name, code].filter((word) => typeof word === 'string' && /^\w{1,40}$/.test(word));
  const facts = `${words.join(' ') || 'Error'}${place ? ` at ${place}` : ''}`;
  const meaning = writeRefusalIn(error) ?? MEANINGS.get(String(code));
  return meaning ? `${meaning} (${facts})` : facts;
}
