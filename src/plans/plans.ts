import type { PlanName } from '../platform/config/settings.js';
import { ApiError } from '../platform/errors/api-error.js';

/** Null means no limit. */
export interface Limits {
  ip_per_minute: number;
  ip_per_hour: number;
  form_per_minute: number;
  token_per_minute: number;
  exports_per_minute: number;
  /** Zero means that the plan has no webhooks. */
  webhook_concurrency: number;
  webhook_per_second: number;
  upload_mb: number;
  submissions_per_month: number | null;
  /** Each month, but on the free plan only once. */
  ai_credits: number | null;
}

const TEAM: Limits = {
  ip_per_minute: 60,
  ip_per_hour: 600,
  form_per_minute: 1000,
  token_per_minute: 1000,
  exports_per_minute: 30,
  webhook_concurrency: 10,
  webhook_per_second: 50,
  upload_mb: 100,
  submissions_per_month: 15_000,
  ai_credits: 2000,
};

export const PLANS: Record<PlanName, Limits> = {
  free: {
    ip_per_minute: 5,
    ip_per_hour: 30,
    form_per_minute: 60,
    token_per_minute: 30,
    exports_per_minute: 2,
    webhook_concurrency: 0,
    webhook_per_second: 0,
    upload_mb: 5,
    submissions_per_month: 1000,
    ai_credits: 50,
  },
  pro: {
    ip_per_minute: 20,
    ip_per_hour: 200,
    form_per_minute: 300,
    token_per_minute: 300,
    exports_per_minute: 5,
    webhook_concurrency: 4,
    webhook_per_second: 10,
    upload_mb: 25,
    submissions_per_month: 5000,
    ai_credits: 500,
  },
  team: TEAM,
  scale: { ...TEAM, submissions_per_month: null, ai_credits: null },
};

export interface PlanHolder {
  plan: PlanName;
  limit_overrides: Record<string, number | null>;
}

export function limitsOf({ plan, limit_overrides }: PlanHolder): Limits {
  if (plan === 'scale') return { ...PLANS.scale, ...limit_overrides };
  // A metered price lifts the quota on any plan.
  return limit_overrides.submissions_per_month === null
    ? { ...PLANS[plan], submissions_per_month: null }
    : PLANS[plan];
}

export function planRequired(message: string, tip: string = 'Move the team to a higher plan.'): ApiError {
  return new ApiError({ status: 402, code: 'plan_required', message, tip });
}
