import { Injectable } from '@nestjs/common';
import { audit, operatorIn } from '../audit/audit.js';
import { FORMS_CHANGED } from '../forms/forms.service.js';
import type { Price } from '../platform/config/billing-settings.js';
import type { PlanName } from '../platform/config/settings.js';
import { Broadcast } from '../platform/database/broadcast.js';
import type { Transaction } from '../platform/database/database.js';
import { Team } from '../teams/team.entity.js';

@Injectable()
export class TeamPlans {
  constructor(private readonly broadcast: Broadcast) {}

  /** Gives the team what the price buys, or without one the free plan. */
  async set(transaction: Transaction, id: string, price: Price | undefined): Promise<void> {
    const { manager } = transaction;
    const team = await manager.findOneOrFail(Team, { where: { id }, lock: { mode: 'for_no_key_update' } });
    const plan: PlanName = price?.plan ?? 'free';
    const limit_overrides = plan === 'scale' ? { ...team.limit_overrides } : {};
    if (price?.metered) limit_overrides.submissions_per_month = null;

    const changes = { plan, limit_overrides };
    const previous = { plan: team.plan, limit_overrides: team.limit_overrides };
    if (JSON.stringify(changes) === JSON.stringify(previous)) return;
    await manager.update(Team, { id }, changes);
    await audit(transaction, operatorIn(id), 'team.plan_changed', id, { ...changes, previous });
    await this.broadcast.publish(transaction, FORMS_CHANGED, id);
  }
}
