import type Stripe from 'stripe';
import type { BillingSettings, Price } from '../platform/config/billing-settings.js';
import type { Settings } from '../platform/config/settings.js';
import { ApiError, unavailable } from '../platform/errors/api-error.js';
import type { Setback } from '../platform/jobs/job-kind.js';
import type { Log } from '../platform/logging/log.js';
import type { BillingAccount } from './billing.entity.js';

const TIMEOUT_MS = 8000;
const MAX_RETRY_WAIT_MS = 10 * 60_000;

function billingOff(): ApiError {
  return new ApiError({
    status: 404,
    code: 'not_found',
    message: 'This server has no billing.',
    tip: "Its operator sets each team's plan.",
  });
}

function cardRefused(): ApiError {
  return new ApiError({
    status: 402,
    code: 'payment_failed',
    message: 'The payment did not go through, so the plan is unchanged.',
    tip: 'Change the payment method in the billing portal, and try again.',
  });
}

const MIXED_INTERVALS =
  "This server's prices are set up wrongly: STRIPE_CREDITS_PRICE must have the same billing interval as each price in STRIPE_PRICES.";

export function itemFor({ id, metered }: Price): { price: string; quantity?: number } {
  return { price: id, ...(!metered && { quantity: 1 }) };
}

/** The SDK and its settings. While billing is off, asking for either throws a 404. */
export class StripeGateway {
  private constructor(
    private readonly log: Log,
    private readonly on?: { sdk: Stripe; config: BillingSettings },
  ) {}

  static async open({ billing: config }: Settings, log: Log): Promise<StripeGateway> {
    if (!config) return new StripeGateway(log);
    const { default: Sdk } = await import('stripe');
    const url = new URL(config.apiUrl);
    const isPlain = url.protocol === 'http:';
    const sdk = new Sdk(config.secretKey, {
      protocol: isPlain ? 'http' : 'https',
      host: url.hostname,
      port: url.port || (isPlain ? 80 : 443),
      timeout: TIMEOUT_MS,
      maxNetworkRetries: 0,
      telemetry: false,
    });
    return new StripeGateway(log, { sdk, config });
  }

  get sdk(): Stripe {
    return this.requireOn().sdk;
  }

  get config(): BillingSettings {
    return this.requireOn().config;
  }

  requireOn(): { sdk: Stripe; config: BillingSettings } {
    if (!this.on) throw billingOff();
    return this.on;
  }

  /** Newest first. Stripe leaves out the canceled ones unless asked. */
  async subscriptionsOf(customer: string): Promise<Stripe.Subscription[]> {
    const { data } = await this.sdk.subscriptions.list({ customer, status: 'all', limit: 100 });
    return data.toSorted((a, b) => b.created - a.created);
  }

  async subscriptionOf(account: BillingAccount): Promise<Stripe.Subscription | undefined> {
    return (await this.subscriptionsOf(account.customer_id)).find(({ id }) => id === account.subscription_id);
  }

  /** A schedule, such as the portal makes for a downgrade, forbids an end and would undo a change of price. */
  async releaseSchedule({ schedule }: Stripe.Subscription): Promise<void> {
    if (schedule)
      await this.sdk.subscriptionSchedules.release(typeof schedule === 'string' ? schedule : schedule.id);
  }

  async endWithPeriod(subscription: Stripe.Subscription): Promise<Stripe.Subscription> {
    await this.releaseSchedule(subscription);
    return this.sdk.subscriptions.update(subscription.id, { cancel_at_period_end: true });
  }

  /**
   * Only a customer of test mode is surely gone. Another account's key gets a plain "No such customer" for people
   * who still pay, so that counts only where the caller `mayReplace` the customer.
   */
  isCustomerGone(error: unknown, mayReplace: boolean = false): boolean {
    if (!this.isRefusal(error) || !/^No such customer/.test(error.message)) return false;
    return (
      /exists in test mode/.test(error.message) || (mayReplace && !/exists in live mode/.test(error.message))
    );
  }

  isRefusal(error: unknown): error is Error {
    return error instanceof this.sdk.errors.StripeInvalidRequestError;
  }

  /** For work that a person waits for: a failure at Stripe becomes a 503. */
  async forRequest<Result>(work: () => Promise<Result>): Promise<Result> {
    const { StripeError } = this.sdk.errors;
    try {
      return await work();
    } catch (error) {
      if (!(error instanceof StripeError)) throw error;
      if (error instanceof this.sdk.errors.StripeCardError) throw cardRefused();
      this.logFailure(error);
      if (this.config.creditsPriceId && this.isRefusal(error) && /interval/i.test(error.message)) {
        this.log.warn(MIXED_INTERVALS);
        throw unavailable(MIXED_INTERVALS);
      }
      throw unavailable("Stripe could not be reached, or refused the request. The server's log says which.");
    }
  }

  /** For a job: a failure at Stripe becomes the time of the next try. Jobs wait while billing is off. */
  async forJob(attempts: number, work: () => Promise<void>): Promise<Date | Setback | void> {
    if (!this.on) return new Date(Date.now() + MAX_RETRY_WAIT_MS);
    try {
      await work();
    } catch (error) {
      if (!(error instanceof this.sdk.errors.StripeError)) throw error;
      this.logFailure(error);
      return {
        due_at: new Date(Date.now() + Math.min(1000 * 2 ** attempts, MAX_RETRY_WAIT_MS)),
        fault: `A call to Stripe failed (${error.type})`,
      };
    }
  }

  // The message of a 401 quotes part of the key.
  private logFailure(error: Error & { type: string; statusCode?: number }): void {
    const { type, statusCode: status, message } = error;
    this.log.warn('A call to Stripe failed', {
      type,
      status,
      reason: this.isRefusal(error) ? message : undefined,
    });
  }
}
