import type { ServerResponse } from 'node:http';
import { type ExecutionContext, Injectable, SetMetadata } from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import {
  InjectThrottlerOptions,
  InjectThrottlerStorage,
  ThrottlerGuard,
  type ThrottlerOptions,
  type ThrottlerRequest,
} from '@nestjs/throttler';
import type { CalledRequest, Caller } from '../access/caller.js';
import { type Limits, limitsOf } from '../plans/plans.js';
import type { Bucket, Scope } from './bucket-store.js';
import { RateLimiter } from './rate-limiter.js';
import { ThrottlerBuckets } from './throttler-buckets.js';

const EXPORT_LIMITED = Symbol('export limited');
const MINUTE_MS = 60_000;

/** The route also counts against `exports_per_minute`. */
export function ExportLimited(): MethodDecorator {
  return SetMetadata(EXPORT_LIMITED, true);
}

/** The key of a caller's buckets: the token, or for a cookie the user in the team. */
export function callerKey({ token, user, team }: Caller): string {
  return token?.id ?? `${user.id}:${team.id}`;
}

function callerOf(context: ExecutionContext): Caller | undefined {
  return context.switchToHttp().getRequest<CalledRequest>().caller;
}

function perMinute(name: Scope, limit: keyof Limits & `${string}_per_minute`): ThrottlerOptions {
  return { name, ttl: MINUTE_MS, limit: (context) => limitsOf(callerOf(context)!.team)[limit] };
}

export const CALLER_THROTTLERS: ThrottlerOptions[] = [
  perMinute('token', 'token_per_minute'),
  {
    ...perMinute('export', 'exports_per_minute'),
    skipIf: (context) => !Reflect.hasMetadata(EXPORT_LIMITED, context.getHandler()),
  },
];

/** Limits the management API. It runs after the access guard, which names the caller. */
@Injectable()
export class CallerThrottlerGuard extends ThrottlerGuard {
  private readonly gathered = new WeakMap<ExecutionContext, Bucket[]>();

  constructor(
    @InjectThrottlerOptions() throttlers: ThrottlerOptions[],
    @InjectThrottlerStorage() storage: ThrottlerBuckets,
    reflector: Reflector,
    private readonly limiter: RateLimiter,
  ) {
    super(throttlers, storage, reflector);
  }

  // The base class would count throttler by throttler, and a refused export would still cost a request.
  override async canActivate(context: ExecutionContext): Promise<boolean> {
    if (!callerOf(context)) return true;
    const buckets: Bucket[] = [];
    this.gathered.set(context, buckets);
    await super.canActivate(context);
    await this.limiter.take(buckets, context.switchToHttp().getResponse<ServerResponse>());
    return true;
  }

  protected override handleRequest({ context, throttler, limit, ttl }: ThrottlerRequest): Promise<boolean> {
    const key = callerKey(callerOf(context)!);
    this.gathered
      .get(context)!
      .push({ key, scope: throttler.name as Scope, limit, windowSeconds: ttl / 1000 });
    return Promise.resolve(true);
  }
}
