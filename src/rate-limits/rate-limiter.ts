import type { ServerResponse } from 'node:http';
import { Injectable } from '@nestjs/common';
import ipaddr from 'ipaddr.js';
import { ApiError } from '../platform/errors/api-error.js';
import { type Bucket, BucketStore, type Scope, secondsToRegain, type Verdict } from './bucket-store.js';

const SUBJECTS: Record<Scope, string> = {
  ip: 'requests from this address',
  form: 'submissions to this form',
  token: 'requests by this caller',
  export: 'exports by this caller',
  account: 'attempts for this account',
};

@Injectable()
export class RateLimiter {
  constructor(private readonly store: BucketStore) {}

  /** Takes a token from every bucket, or takes none and throws the 429. Synchronous when the store is. */
  take(buckets: readonly Bucket[], response?: ServerResponse): Promise<void> | void {
    if (buckets.length === 0) return;
    const verdict = this.store.take(buckets);
    if (verdict instanceof Promise) return verdict.then((settled) => enforce(settled, response));
    enforce(verdict, response);
  }
}

/** What counts as one client, given a normalised address. An IPv6 client owns a whole /64. */
export function addressGroup(ip: string): string {
  if (!ip.includes(':')) return ip;
  const network = ipaddr.IPv6.parse(ip).parts.slice(0, 4);
  return `${network.map((part) => part.toString(16)).join(':')}::/64`;
}

/** Sends the verdict's headers, and throws the 429 if it is a refusal. */
export function enforce({ admitted, bucket, used }: Verdict, response: ServerResponse | undefined): void {
  const { scope, limit, windowSeconds } = bucket;
  response?.setHeader('X-RateLimit-Limit', limit);
  response?.setHeader('X-RateLimit-Remaining', Math.max(0, Math.floor(limit - used)));
  response?.setHeader('X-RateLimit-Reset', Math.ceil(Date.now() / 1000 + secondsToRegain(bucket, used)));
  if (admitted) return;

  const wait = Math.max(1, Math.ceil(secondsToRegain(bucket, used + 1 - limit)));
  throw new ApiError({
    status: 429,
    code: 'rate_limited',
    message: `Too many ${SUBJECTS[scope]}: the limit is ${limit} in ${windowSeconds} seconds.`,
    tip: `Try again in ${wait} ${wait === 1 ? 'second' : 'seconds'}.`,
    details: { scope, limit, window_seconds: windowSeconds },
    headers: { 'Retry-After': String(wait) },
  });
}
