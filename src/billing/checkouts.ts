import { Injectable } from '@nestjs/common';
import { type Actor, audit } from '../audit/audit.js';
import type { Price } from '../platform/config/billing-settings.js';
import { Database } from '../platform/database/database.js';
import { ApiError, notFound } from '../platform/errors/api-error.js';
import { findAccount, findPayer, isOpen, lockAccount } from './accounts.js';
import { BillingAccount } from './billing.entity.js';
import { itemFor, StripeGateway } from './stripe-gateway.js';
import { SubscriptionSync } from './subscription-sync.js';

function alreadySubscribed(): ApiError {
  return new ApiError({
    status: 409,
    code: 'already_subscribed',
    message: 'The team has a subscription already.',
    tip: 'Change its plan under Billing in the dashboard, or with POST /api/v1/billing/change-plan. Pay it in the billing portal.',
  });
}

/** Opens Stripe's own pages for a team. */
@Injectable()
export class Checkouts {
  constructor(
    private readonly stripe: StripeGateway,
    private readonly database: Database,
    private readonly subscriptions: SubscriptionSync,
  ) {}

  start(actor: Actor, price: Price, back: { success_url: string; cancel_url: string }): Promise<string> {
    const team_id = actor.team.id;
    return this.withKnownCustomer(
      team_id,
      async () => {
        await this.ensureCustomer(team_id);
        const url = await this.database.transaction(async (transaction) => {
          const { customer_id, checkout_id } = (await lockAccount(transaction, team_id))!;
          // Two open checkouts could both be paid, and so could one whose event is still on its way.
          if (checkout_id) await this.expire(checkout_id);
          await this.subscriptions.sync(transaction, team_id);
          if (isOpen((await findAccount(transaction, team_id))!.status)) return null;

          const { creditsPriceId } = this.stripe.config;
          const session = await this.stripe.sdk.checkout.sessions.create({
            mode: 'subscription',
            customer: customer_id,
            client_reference_id: team_id,
            line_items: [itemFor(price), ...(creditsPriceId ? [{ price: creditsPriceId }] : [])],
            ...back,
          });
          await transaction.manager.update(BillingAccount, { team_id }, { checkout_id: session.id });
          await audit(transaction, actor, 'checkout.started', team_id, { price: price.id });
          return session.url!;
        });
        if (url === null) throw alreadySubscribed();
        return url;
      },
      { wantsNewOne: true },
    );
  }

  portal(actor: Actor, return_url: string): Promise<string> {
    return this.withKnownCustomer(actor.team.id, async () => {
      const account = await findAccount(this.database, actor.team.id);
      if (!account) throw notFound('billing account; the first checkout makes it');
      const { url } = await this.stripe.sdk.billingPortal.sessions.create({
        customer: account.customer_id,
        return_url,
      });
      await this.database.transaction((transaction) =>
        audit(transaction, actor, 'billing_portal.opened', actor.team.id),
      );
      return url;
    });
  }

  /** Does the work again for a new customer, if Stripe does not know the old one. */
  private withKnownCustomer(
    teamId: string,
    work: () => Promise<string>,
    options?: { wantsNewOne: boolean },
  ): Promise<string> {
    return this.stripe.forRequest(async () => {
      const url = await this.subscriptions.unlessCustomerIsGone(teamId, work, options);
      return url ?? this.ensureCustomer(teamId).then(work);
    });
  }

  // In a transaction of its own, so that a checkout that fails does not leave a customer behind each time.
  private ensureCustomer(team_id: string): Promise<void> {
    return this.database.transaction(async (transaction) => {
      const owner = await findPayer(transaction, team_id);
      if (!owner) throw notFound('team');
      if (await lockAccount(transaction, team_id)) return;
      const { id } = await this.stripe.sdk.customers.create({
        email: owner.email,
        name: owner.team_name,
        metadata: { team_id },
      });
      await transaction.manager.insert(BillingAccount, { team_id, customer_id: id });
    });
  }

  private async expire(checkoutId: string): Promise<void> {
    try {
      await this.stripe.sdk.checkout.sessions.expire(checkoutId);
    } catch (error) {
      // Stripe refuses when it is no longer open.
      if (!this.stripe.isRefusal(error)) throw error;
    }
  }
}
