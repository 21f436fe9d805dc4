import { invalidRequest } from '../platform/errors/api-error.js';
import { type Limits, type PlanHolder, PLANS } from './plans.js';

type Overrides = PlanHolder['limit_overrides'];

const MAX_LIMIT = 1_000_000_000;

/** Applies assignments such as `ip_per_minute=100`. An empty value or `default` removes an override. */
export function withOverrides(current: Overrides, assignments: readonly string[]): Overrides {
  const overrides = { ...current };
  for (const assignment of assignments) {
    const [, name = '', value = ''] = /^([^=]*)=(.*)$/.exec(assignment) ?? [];
    if (!Object.hasOwn(PLANS.scale, name)) {
      const names = Object.keys(PLANS.scale).join(', ');
      throw invalidRequest({
        limit: [`"${assignment}" must be NAME=VALUE, with one of these names: ${names}.`],
      });
    }
    if (value === '' || value === 'default') delete overrides[name];
    else overrides[name] = parseLimit(name as keyof Limits, value);
  }
  return overrides;
}

function parseLimit(name: keyof Limits, text: string): number {
  // A bucket that holds nothing would refuse for ever, and no Retry-After could be true.
  const least = name === 'ai_credits' || name === 'webhook_concurrency' ? 0 : 1;
  const value = Number(text);
  if (/^\d+$/.test(text) && value >= least && value <= MAX_LIMIT) return value;
  throw invalidRequest({
    limit: [`${name} must be a whole number from ${least} to ${MAX_LIMIT}, or "default".`],
  });
}
