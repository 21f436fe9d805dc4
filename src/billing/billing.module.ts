import { Module } from '@nestjs/common';
import { FormsModule } from '../forms/forms.module.js';
import { PlansModule } from '../plans/plans.module.js';
import { Settings } from '../platform/config/settings.js';
import { Log } from '../platform/logging/log.js';
import { SetupModule } from '../quick-setup/setup.module.js';
import { BillingLinks } from './billing-links.js';
import { BillingController } from './billing.controller.js';
import { CancelController } from './cancel.controller.js';
import { Checkouts } from './checkouts.js';
import { Metering } from './metering.js';
import { PayController } from './pay.controller.js';
import { PlanChanges } from './plan-changes.js';
import { StripeGateway } from './stripe-gateway.js';
import { StripeWebhookController } from './stripe-webhook.controller.js';
import { SubscriptionSync } from './subscription-sync.js';
import { TeamPlans } from './team-plans.js';

@Module({
  imports: [FormsModule, PlansModule, SetupModule],
  controllers: [BillingController, CancelController, PayController, StripeWebhookController],
  providers: [
    {
      provide: StripeGateway,
      useFactory: (settings: Settings, log: Log) => StripeGateway.open(settings, log),
      inject: [Settings, Log],
    },
    BillingLinks,
    Checkouts,
    Metering,
    PlanChanges,
    SubscriptionSync,
    TeamPlans,
  ],
})
export class BillingModule {}
