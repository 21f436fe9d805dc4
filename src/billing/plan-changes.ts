import { Injectable } from '@nestjs/common';
import { type Actor, audit } from '../audit/audit.js';
import type { Price } from '../platform/config/billing-settings.js';
import { Database, type Transaction } from '../platform/database/database.js';
import { ApiError } from '../platform/errors/api-error.js';
import { lockAccount } from './accounts.js';
import { itemFor, StripeGateway } from './stripe-gateway.js';
import { grants, SubscriptionSync } from './subscription-sync.js';

function notChangeable(): ApiError {
  return new ApiError({
    status: 409,
    code: 'no_active_subscription',
    message: 'The team has no subscription that is paid up.',
    tip: 'Start a checkout, or pay what is outstanding in the billing portal.',
  });
}

/** Moves a subscription to another price. Stripe's portal cannot, once it has a metered price or several. */
@Injectable()
export class PlanChanges {
  constructor(
    private readonly stripe: StripeGateway,
    private readonly database: Database,
    private readonly subscriptions: SubscriptionSync,
  ) {}

  async change(actor: Actor, price: Price): Promise<void> {
    const isOnPrice = await this.stripe.forRequest(() =>
      this.subscriptions.unlessCustomerIsGone(actor.team.id, () =>
        this.database.transaction((transaction) => this.swap(transaction, actor, price)),
      ),
    );
    if (!isOnPrice) throw notChangeable();
  }

  private async swap(transaction: Transaction, actor: Actor, price: Price): Promise<boolean> {
    const account = await lockAccount(transaction, actor.team.id);
    const subscription = account && (await this.stripe.subscriptionOf(account));
    if (!account || !subscription || !grants(subscription)) return false;
    const items = subscription.items.data;
    if (!items.some((item) => item.price.id === price.id)) {
      const onSale = [account.price_id, ...this.stripe.config.prices.map(({ id }) => id)];
      const replaced = items.filter((item) => onSale.includes(item.price.id));
      await this.stripe.sdk.subscriptions.update(subscription.id, {
        // An item cannot change between flat and metered, so it is replaced.
        items: [...replaced.map(({ id }) => ({ id, deleted: true })), itemFor(price)],
        // Charged now, so that a higher plan is never had without paying for it.
        proration_behavior: 'always_invoice',
        payment_behavior: 'error_if_incomplete',
      });
      await audit(transaction, actor, 'subscription.price_changed', subscription.id, { price: price.id });
    }
    // Only now, so that a declined payment leaves a scheduled downgrade in place.
    await this.stripe.releaseSchedule(subscription);
    await this.subscriptions.sync(transaction, actor.team.id);
    return true;
  }
}
