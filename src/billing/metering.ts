import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { Credits } from '../plans/credits.js';
import { Housekeeping } from '../platform/background/housekeeping.js';
import { Settings } from '../platform/config/settings.js';
import type { Transaction } from '../platform/database/database.js';
import { JobHandlers } from '../platform/jobs/job-handlers.js';
import { JobKind } from '../platform/jobs/job-kind.js';
import { findAccount, lockAccount } from './accounts.js';
import { BillingAccount } from './billing.entity.js';
import { StripeGateway } from './stripe-gateway.js';

const METERS = ['submissions', 'credits'] as const;
type Meter = (typeof METERS)[number];

interface Report {
  meter: Meter;
  customer_id: string;
  value: number;
  identifier: string;
  timestamp: number;
}

const REPORT_USE = new JobKind<Report>('report-use');

const USE = `
  SELECT a.team_id, a.meters_submissions, a.meters_credits, a.settled_submissions, a.settled_credits,
    (SELECT coalesce(sum(submissions), 0) FROM monthly_usage WHERE team_id = a.team_id)::bigint AS submissions,
    (SELECT coalesce(sum(metered), 0) FROM credit_usage WHERE team_id = a.team_id)::bigint AS credits
  FROM billing_accounts a`;

const CHUNK = 50;
const UNSETTLED = `
  SELECT team_id FROM (${USE}) used
  WHERE (meters_submissions AND submissions > settled_submissions) OR (meters_credits AND credits > settled_credits)
  ORDER BY team_id LIMIT ${CHUNK}`;

/** Reports the growth of the counts that intake and model calls keep anyway, so neither waits for Stripe. */
@Injectable()
export class Metering {
  constructor(
    private readonly stripe: StripeGateway,
    settings: Settings,
    credits: Credits,
    handlers: JobHandlers,
    housekeeping: Housekeeping,
  ) {
    handlers.add(REPORT_USE, {
      limits: () => ({ concurrency: 2 }),
      run: ({ data, attempts }) => stripe.forJob(attempts, () => this.send(data)),
    });
    if (!settings.billingOn) return;
    credits.meterWhen(
      async (queries, teamId) => (await findAccount(queries, teamId))?.meters_credits ?? false,
    );
    housekeeping.add('report metered use', async (transaction) => {
      const due = await transaction.rows<{ team_id: string }>(UNSETTLED);
      for (const { team_id } of due) {
        const account = await lockAccount(transaction, team_id);
        if (account) await this.settle(transaction, account);
      }
      return due.length === CHUNK;
    });
  }

  /** The mark and the report's identifier are written together, so a crash neither loses nor doubles any use. */
  async settle(transaction: Transaction, account: BillingAccount): Promise<void> {
    const { team_id, customer_id } = account;
    const used = await transaction.one<Record<Meter, number>>(`${USE} WHERE a.team_id = $1`, [team_id]);
    const timestamp = Math.floor(Date.now() / 1000);
    for (const meter of METERS) {
      const value = used[meter] - account[`settled_${meter}`];
      if (value <= 0 || !account[`meters_${meter}`]) continue;
      const data = { meter, customer_id, value, identifier: randomUUID(), timestamp };
      await REPORT_USE.enqueue(transaction, { data });
    }
    const marks = { settled_submissions: used.submissions, settled_credits: used.credits };
    await transaction.manager.update(BillingAccount, { team_id }, marks);
  }

  private async send({ meter, customer_id, value, identifier, timestamp }: Report): Promise<void> {
    try {
      await this.stripe.sdk.billing.meterEvents.create({
        event_name: this.stripe.config.meters[meter],
        payload: { stripe_customer_id: customer_id, value: String(value) },
        identifier,
        timestamp,
      });
    } catch (error) {
      const arrivedBefore = this.stripe.isRefusal(error) && /already exists/i.test(error.message);
      if (!arrivedBefore && !this.stripe.isCustomerGone(error)) throw error;
    }
  }
}
