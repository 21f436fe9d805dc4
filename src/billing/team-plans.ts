import { Injectable } from '@nestjs/common';
import { FormEvents } from '../forms/form-events.js';
import type { Price } from '../platform/config/billing-settings.js';
import type { PlanName } from '../platform/config/settings.js';
import type { Transaction } from '../platform/database/database.js';
import { changePlan } from '../teams/change-plan.js';
import { Team } from '../teams/team.entity.js';

@Injectable()
export class TeamPlans {
  constructor(private readonly formEvents: FormEvents) {}

  /** Gives the team what the price buys, or without one the free plan. */
  async set(transaction: Transaction, id: string, price: Price | undefined): Promise<void> {
    const { manager } = transaction;
    const team = await manager.findOneOrFail(Team, { where: { id }, lock: { mode: 'for_no_key_update' } });
    const plan: PlanName = price?.plan ?? 'free';
    const limit_overrides = plan === 'scale' ? { ...team.limit_overrides } : {};
    if (price?.metered) limit_overrides.submissions_per_month = null;

    await changePlan(transaction, this.formEvents, team, { plan, limit_overrides });
  }
}
