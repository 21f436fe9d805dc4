import { Controller, Get } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { type Caller, Who } from '../access/caller.js';
import { Endpoint } from '../access/endpoint.js';
import { PLAN_NAMES } from '../platform/config/settings.js';
import { Database } from '../platform/database/database.js';
import { API_BASE } from '../platform/http/gateway.js';
import { Shown, ShownAs, ShownTime } from '../platform/openapi/shown.js';
import { CreditBalance, Credits } from './credits.js';
import { MonthlyUsage } from './monthly-usage.entity.js';
import { type Limits, limitsOf, PLANS } from './plans.js';
import { endOfMonth, monthOf } from './quota.js';

export class UseThisMonth {
  @Shown('2026-05', 'In UTC.') month!: string;
  @Shown(412, 'Spam is left out, and deleted submissions still count.') submissions!: number;
  @ShownTime('When the count starts again.') resets_at!: Date;
}

export class TeamUsage {
  @Shown('pro', undefined, { choices: PLAN_NAMES }) plan!: string;
  @Shown(PLANS.pro, 'Null means no limit.') limits!: Limits;
  @ShownAs(UseThisMonth) usage!: UseThisMonth;
  @ShownAs(CreditBalance) ai_credits!: CreditBalance;
}

@ApiTags('Team')
@Controller(`${API_BASE}/team/usage`)
export class UsageController {
  constructor(
    private readonly database: Database,
    private readonly credits: Credits,
  ) {}

  @Get()
  @Endpoint({
    summary: "Show the plan, its limits and this month's use",
    access: 'team:read',
    teamWide: true,
    answer: { data: TeamUsage },
  })
  async show(@Who() { team }: Caller): Promise<{ data: TeamUsage }> {
    const month = monthOf(new Date().toISOString());
    const counted = await this.database.manager.findOneBy(MonthlyUsage, { team_id: team.id, month });
    const usage = { month, submissions: counted?.submissions ?? 0, resets_at: endOfMonth(month) };
    return {
      data: { plan: team.plan, limits: limitsOf(team), usage, ai_credits: await this.credits.balance(team) },
    };
  }
}
