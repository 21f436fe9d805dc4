import { PLAN_NAMES } from '../platform/config/settings.js';
import { Text } from '../platform/input/fields.js';
import { Shown, ShownAs, ShownTime } from '../platform/openapi/shown.js';

export class PriceResource {
  @Shown('price_1PqR') id!: string;
  @Shown('pro', undefined, { choices: PLAN_NAMES }) plan!: string;
  @Shown(false, 'Charged by submission.') metered!: boolean;
  @Shown(5000, 'Null means no limit.', { nullable: true }) submissions_per_month!: number | null;
}

export class SubscriptionResource {
  @Shown('active', "In Stripe's words.") status!: string;
  @Shown('price_1PqR', undefined, { nullable: true }) price!: string | null;
  @ShownTime(undefined, { nullable: true }) current_period_end!: Date | null;
  @Shown(false) cancel_at_period_end!: boolean;
  @Shown(false) meters_submissions!: boolean;
  @Shown(true, 'Credits past the allowance are charged for.') meters_credits!: boolean;
}

export class BillingResource {
  @Shown('pro', undefined, { choices: PLAN_NAMES }) plan!: string;
  @ShownAs(SubscriptionResource, 'Null once it has ended.', { nullable: true })
  subscription!: SubscriptionResource | null;
  @Shown(true, 'Whether the team has been to Checkout.') has_portal!: boolean;
  @ShownAs([PriceResource]) prices!: PriceResource[];
}

export class StripeLink {
  @Shown('https://checkout.stripe.com/c/pay/cs_a1B2', 'Send the browser there.') url!: string;
}

export class CheckoutInput {
  @Text({ max: 255, description: 'The id of one of the prices on sale.', example: 'price_1PqR' })
  price!: string;
}
