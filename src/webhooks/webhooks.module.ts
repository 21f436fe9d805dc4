import { Module } from '@nestjs/common';
import { FormsModule } from '../forms/forms.module.js';
import { Housekeeping } from '../platform/background/housekeeping.js';
import { SubmissionsModule } from '../submissions/submissions.module.js';
import { Deliverer } from './deliverer.js';
import { DeliveriesService } from './deliveries.service.js';
import { Disabler } from './disabler.js';
import { FanOut } from './fan-out.js';
import { HostLimits } from './host-limits.js';
import { Outcomes } from './outcomes.js';
import { SamplesService } from './samples.service.js';
import { Sender } from './sender.js';
import { SubmissionDeliveriesController } from './submission-deliveries.controller.js';
import { SubmissionDeliveries } from './submission-deliveries.js';
import { WebhookFinder } from './webhook-finder.js';
import { FormWebhooksController, TeamWebhooksController } from './webhooks.controller.js';
import { WebhooksService } from './webhooks.service.js';

@Module({
  imports: [FormsModule, SubmissionsModule],
  controllers: [FormWebhooksController, TeamWebhooksController, SubmissionDeliveriesController],
  providers: [
    Deliverer,
    DeliveriesService,
    Disabler,
    FanOut,
    HostLimits,
    Outcomes,
    SamplesService,
    Sender,
    SubmissionDeliveries,
    WebhookFinder,
    WebhooksService,
  ],
  exports: [WebhooksService, DeliveriesService, SamplesService],
})
export class WebhooksModule {
  constructor(housekeeping: Housekeeping) {
    const finished = `status IN ('succeeded', 'dead')`;
    // The delay lets a transaction that still saw the hook write its deliveries.
    const deleted = `deleted_at < now() - interval '1 hour'`;
    housekeeping.sweep('webhook_deliveries', `${finished} AND created_at < now() - interval '30 days'`);
    housekeeping.sweep(
      'webhook_deliveries',
      `${finished} AND webhook_id = ANY(ARRAY(SELECT id FROM webhooks WHERE ${deleted}))`,
    );
    housekeeping.sweep(
      'webhooks',
      `${deleted} AND NOT EXISTS (SELECT FROM webhook_deliveries WHERE webhook_id = webhooks.id)`,
    );
  }
}
