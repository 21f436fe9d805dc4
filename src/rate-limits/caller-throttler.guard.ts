import type { ServerResponse } from 'node:http';
import { type ExecutionContext, Injectable, SetMetadata } from '@nestjs/common';
import { ThrottlerGuard, type ThrottlerOptions, type ThrottlerRequest } from '@nestjs/throttler';
import type { CalledRequest, Caller } from '../access/caller.js';
import { limitsOf } from '../plans/plans.js';
import type { Bucket } from './bucket-store.js';
import { enforce } from './rate-limiter.js';
import type { ThrottlerBuckets } from './throttler-buckets.js';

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

export const CALLER_THROTTLERS: ThrottlerOptions[] = [
  {
    name: 'token',
    ttl: MINUTE_MS,
    limit: (context) => limitsOf(callerOf(context)!.team).token_per_minute,
    skipIf: (context) => !callerOf(context),
  },
];

function exportBucket(caller: Caller): Bucket {
  const limit = limitsOf(caller.team).exports_per_minute;
  return { key: callerKey(caller), scope: 'export', limit, windowSeconds: MINUTE_MS / 1000 };
}

export function isExportLimited(handler: object): boolean {
  return Reflect.hasMetadata(EXPORT_LIMITED, handler);
}

/** The buckets that the guard takes from, for a door that names its caller itself. */
export function callerBuckets(caller: Caller, exportLimited: boolean): Bucket[] {
  const limit = limitsOf(caller.team).token_per_minute;
  const own: Bucket = { key: callerKey(caller), scope: 'token', limit, windowSeconds: MINUTE_MS / 1000 };
  return exportLimited ? [own, exportBucket(caller)] : [own];
}

/** Limits the management API. It runs after the access guard, which names the caller. */
@Injectable()
export class CallerThrottlerGuard extends ThrottlerGuard {
  declare protected readonly storageService: ThrottlerBuckets;

  // Exports are no second throttler: those count one by one, and a refused export would still cost a request.
  protected override async handleRequest({
    context,
    throttler,
    limit,
    ttl,
    blockDuration,
  }: ThrottlerRequest): Promise<boolean> {
    const caller = callerOf(context)!;
    const alongside = isExportLimited(context.getHandler()) ? [exportBucket(caller)] : [];
    const { verdict } = await this.storageService.increment(
      callerKey(caller),
      ttl,
      limit,
      blockDuration,
      throttler.name!,
      alongside,
    );
    enforce(verdict, context.switchToHttp().getResponse<ServerResponse>());
    return true;
  }
}
