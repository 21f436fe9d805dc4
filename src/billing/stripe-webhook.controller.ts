import type { IncomingMessage } from 'node:http';
import { Controller, Post, Req } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import type Stripe from 'stripe';
import { Endpoint } from '../access/endpoint.js';
import { Housekeeping } from '../platform/background/housekeeping.js';
import { STALL_TIMEOUT_MS } from '../platform/body/limits.js';
import { readWholeBody } from '../platform/body/whole-body.js';
import { Database } from '../platform/database/database.js';
import { ApiError } from '../platform/errors/api-error.js';
import { OK, Ok } from '../platform/openapi/answers.js';
import { StripeGateway } from './stripe-gateway.js';
import { SYNC_SUBSCRIPTION } from './subscription-sync.js';

const RELEVANT = /^(customer\.subscription|checkout\.session)\./;
const RECORD = `
  WITH account AS (SELECT team_id FROM billing_accounts WHERE customer_id = $2),
  fresh AS (INSERT INTO stripe_events SELECT $1, now() FROM account ON CONFLICT DO NOTHING RETURNING 1)
  SELECT team_id FROM account, fresh`;

@ApiExcludeController()
@Controller('stripe/webhook')
export class StripeWebhookController {
  constructor(
    private readonly stripe: StripeGateway,
    private readonly database: Database,
    housekeeping: Housekeeping,
  ) {
    housekeeping.sweep('stripe_events', `received_at < now() - interval '30 days'`);
  }

  @Post()
  @Endpoint({ summary: "Receive Stripe's events", access: 'public', answer: { body: Ok } })
  async receive(@Req() request: IncomingMessage): Promise<Ok> {
    this.stripe.requireOn();
    const event = this.verify(
      await readWholeBody(request, STALL_TIMEOUT_MS),
      request.headers['stripe-signature'],
    );
    if (!RELEVANT.test(event.type)) return OK;
    const { customer } = event.data.object as { customer?: string | null };
    await this.database.transaction(async (transaction) => {
      const data = await transaction.first<{ team_id: string }>(RECORD, [event.id, customer ?? null]);
      if (data) await SYNC_SUBSCRIPTION.enqueue(transaction, { data });
    });
    return OK;
  }

  private verify(body: Buffer, signature: string | string[] = ''): Stripe.Event {
    try {
      return this.stripe.sdk.webhooks.constructEvent(body, signature, this.stripe.config.webhookSecret);
    } catch {
      throw new ApiError({
        status: 400,
        code: 'invalid_stripe_signature',
        message: 'The body is not an event that Stripe signed in the last five minutes.',
        tip: "Check STRIPE_WEBHOOK_SECRET and the server's clock, and that no proxy changes the body.",
      });
    }
  }
}
