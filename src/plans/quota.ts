import type { PlanName } from '../platform/config/settings.js';
import { ApiError } from '../platform/errors/api-error.js';

export interface Quota {
  limit: number;
  plan: PlanName;
}

export function monthOf(isoTime: string): string {
  return isoTime.slice(0, 7);
}

export function endOfMonth(month: string): Date {
  const end = new Date(`${month}-01T00:00:00Z`);
  end.setUTCMonth(end.getUTCMonth() + 1);
  return end;
}

export function quotaExceeded({ limit, plan }: Quota, used: number, month: string): ApiError {
  const wait = Math.max(1, Math.ceil((endOfMonth(month).getTime() - Date.now()) / 1000));
  return new ApiError({
    status: 429,
    code: 'quota_exceeded',
    message: "This form's team has used up its submissions for the month.",
    tip: "The form's owner can move to a higher plan. The count starts again on the first of the month, UTC.",
    details: { scope: 'quota', quota: { limit, used, plan } },
    headers: { 'Retry-After': String(wait) },
  });
}
