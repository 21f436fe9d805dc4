import { Injectable } from '@nestjs/common';
import { Housekeeping } from '../platform/background/housekeeping.js';
import { Database, type Queries, type Transaction } from '../platform/database/database.js';
import { Shown, ShownTime } from '../platform/openapi/shown.js';
import type { CreditHold } from './credits.entity.js';
import { limitsOf, type PlanHolder } from './plans.js';
import { endOfMonth, monthOf } from './quota.js';

export type CreditTeam = PlanHolder & { id: string };
export type Hold = Pick<CreditHold, 'team_id' | 'purpose' | 'holder' | 'credits'>;

type MeterRule = (queries: Queries, teamId: string) => Promise<boolean>;

export class CreditBalance {
  @Shown(12, 'Calls in flight included.') used!: number;
  @Shown(488, 'Null means no limit.', { nullable: true }) remaining!: number | null;
  @ShownTime('Null on the free plan, whose credits come once.', { nullable: true }) resets_at!: Date | null;
}

const ONCE = 'once';
const USED = `
  SELECT (coalesce((SELECT spent FROM credit_usage WHERE team_id = $1 AND period = $2), 0)
        + coalesce((SELECT sum(credits) FROM credit_holds
                    WHERE team_id = $1 AND period = $2 AND expires_at > clock_timestamp()), 0))::bigint AS used`;
const OWN_HOLD = 'team_id = $1 AND purpose = $2 AND holder = $3';

function periodOf({ plan }: PlanHolder): string {
  return plan === 'free' ? ONCE : monthOf(new Date().toISOString());
}

/** The credits that model calls cost: held before a call, then spent or released. */
@Injectable()
export class Credits {
  private meterRule: MeterRule | undefined;

  constructor(
    private readonly database: Database,
    housekeeping: Housekeeping,
  ) {
    housekeeping.sweep('credit_holds', 'expires_at < now()');
  }

  /** Billing says which teams pay for credits past their allowance. */
  meterWhen(rule: MeterRule): void {
    this.meterRule = rule;
  }

  async isMetered(teamId: string, queries: Queries = this.database): Promise<boolean> {
    return (await this.meterRule?.(queries, teamId)) ?? false;
  }

  async balance(team: CreditTeam, queries: Queries = this.database): Promise<CreditBalance> {
    const period = periodOf(team);
    const limit = limitsOf(team).ai_credits;
    const { used } = await queries.one<{ used: number }>(USED, [team.id, period]);
    return {
      used,
      remaining: limit === null ? null : Math.max(0, limit - used),
      resets_at: period === ONCE ? null : endOfMonth(period),
    };
  }

  /** `busy` while another holder works for the same purpose. The same holder takes its own hold over. */
  async hold(transaction: Transaction, hold: Hold, seconds: number): Promise<'held' | 'busy' | 'exhausted'> {
    const { team_id, purpose, holder, credits } = hold;
    await transaction.lock(`credits ${team_id}`);
    await transaction.rows(
      'DELETE FROM credit_holds WHERE team_id = $1 AND purpose = $2 AND (holder = $3 OR expires_at <= clock_timestamp())',
      [team_id, purpose, holder],
    );
    if (
      await transaction.first('SELECT 1 FROM credit_holds WHERE team_id = $1 AND purpose = $2', [
        team_id,
        purpose,
      ])
    )
      return 'busy';
    const team = await transaction.first<CreditTeam>('SELECT * FROM teams WHERE id = $1', [team_id]);
    if (!team || !(await this.allows(transaction, team, credits))) return 'exhausted';
    await transaction.rows(
      `INSERT INTO credit_holds (team_id, purpose, holder, period, credits, expires_at)
       VALUES ($1, $2, $3, $4, $5, clock_timestamp() + make_interval(secs => $6))`,
      [team_id, purpose, holder, periodOf(team), credits, seconds],
    );
    return 'held';
  }

  /** Call it in the transaction that stores the result. False if the hold is gone, and then nothing is charged. */
  async spend(transaction: Transaction, { team_id, purpose, holder }: Hold): Promise<boolean> {
    await transaction.lock(`credits ${team_id}`);
    const allowance = await this.meteredAbove(transaction, team_id);
    const charged = await transaction.rows(
      `WITH held AS (DELETE FROM credit_holds WHERE ${OWN_HOLD} AND expires_at > clock_timestamp() RETURNING *)
       INSERT INTO credit_usage AS usage (team_id, period, spent, metered)
       SELECT team_id, period, credits, greatest(0, credits - $4::bigint) FROM held
       ON CONFLICT (team_id, period) DO UPDATE SET spent = usage.spent + excluded.spent,
         metered = usage.metered + least(excluded.spent, greatest(0, usage.spent + excluded.spent - $4::bigint))
       RETURNING 1`,
      [team_id, purpose, holder, allowance],
    );
    return charged.length > 0;
  }

  async release({ team_id, purpose, holder }: Hold): Promise<void> {
    await this.database.rows(`DELETE FROM credit_holds WHERE ${OWN_HOLD}`, [team_id, purpose, holder]);
  }

  /** The one place that decides whether a team may use more credits. */
  private async allows(transaction: Transaction, team: CreditTeam, credits: number): Promise<boolean> {
    const { remaining } = await this.balance(team, transaction);
    return remaining === null || remaining >= credits || this.isMetered(team.id, transaction);
  }

  /** Null when none of the team's credits are charged for. */
  private async meteredAbove(transaction: Transaction, teamId: string): Promise<number | null> {
    if (!(await this.isMetered(teamId, transaction))) return null;
    return limitsOf(await transaction.one<CreditTeam>('SELECT * FROM teams WHERE id = $1', [teamId]))
      .ai_credits;
  }
}
