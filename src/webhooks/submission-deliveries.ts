import { Injectable } from '@nestjs/common';
import type { Caller } from '../access/caller.js';
import { FormFinder } from '../forms/form-finder.js';
import { Database } from '../platform/database/database.js';
import { notFound } from '../platform/errors/api-error.js';
import { findPage, mapPage, type Page, type PageQuery } from '../platform/lists/paging.js';
import { Shown, ShownAs, ShownTime } from '../platform/openapi/shown.js';
import { EVENT_TYPES } from './event.js';
import { PROVIDER_NAMES } from './providers/providers.js';
import { DELIVERY_STATUSES, Webhook, WebhookDelivery } from './webhook.entity.js';

const NULLABLE = { nullable: true };

export class DeliveryTarget {
  @Shown('wh_01KS0Z3V8N6Q2W4E7R9T1Y5M3P') id!: string;
  @Shown('frm_01KS0Z3V8N6Q2W4E7R9T1Y5M3P', 'Null for a team-wide hook.', NULLABLE) form_id!: string | null;
  @Shown('CRM', undefined, NULLABLE) label!: string | null;
  @Shown('webhook', undefined, { choices: PROVIDER_NAMES }) provider!: string;
  @Shown('example.com') host!: string;
}

export class SubmissionDelivery {
  @Shown('whd_01KS0Z3V8N6Q2W4E7R9T1Y5M3P') id!: string;
  @ShownAs(DeliveryTarget) webhook!: DeliveryTarget;
  @Shown('submission.created', undefined, { choices: EVENT_TYPES }) event_type!: string;
  @Shown('whd_01KS0Z3V8N6Q2W4E7R9T1Y5M3N', undefined, NULLABLE) replay_of!: string | null;
  @Shown('succeeded', undefined, { choices: DELIVERY_STATUSES }) status!: string;
  @Shown(1) attempts!: number;
  @Shown('The receiver answered 500.', undefined, NULLABLE) error!: string | null;
  @ShownTime(undefined, NULLABLE) delivered_at!: Date | null;
  @ShownTime() created_at!: Date;
}

/** Where one submission went. The bodies, which may be large, stay in each hook's own log. */
@Injectable()
export class SubmissionDeliveries {
  constructor(
    private readonly database: Database,
    private readonly forms: FormFinder,
  ) {}

  async list(caller: Caller, form: string, id: string, query: PageQuery): Promise<Page<SubmissionDelivery>> {
    const { id: formId } = await this.forms.find(caller, form);
    const found = await this.database.first('SELECT id FROM submissions WHERE id = $1 AND form_id = $2', [
      id,
      formId,
    ]);
    if (!found) throw notFound('submission');

    const hooks = await this.hooksSeenBy(caller, formId);
    const columns = [
      'id',
      'webhook_id',
      'event_type',
      'replay_of',
      'status',
      'attempt_log',
      'error',
      'delivered_at',
      'created_at',
    ];
    const rows = this.database.manager
      .createQueryBuilder(WebhookDelivery, 'delivery')
      .select(columns.map((column) => `delivery.${column}`))
      .where('delivery.submission_id = :submissionId AND delivery.webhook_id = ANY(:hookIds)', {
        submissionId: id,
        hookIds: [...hooks.keys()],
      });
    return mapPage(await findPage(rows, query), (row) => ({
      id: row.id,
      webhook: hooks.get(row.webhook_id)!,
      event_type: row.event_type,
      replay_of: row.replay_of,
      status: row.status,
      attempts: row.attempt_log.length,
      error: row.error,
      delivered_at: row.delivered_at,
      created_at: row.created_at,
    }));
  }

  private async hooksSeenBy(caller: Caller, formId: string): Promise<Map<string, DeliveryTarget>> {
    const hooks = await this.database.manager
      .createQueryBuilder(Webhook, 'hook')
      .where('hook.team_id = :teamId AND hook.deleted_at IS NULL', { teamId: caller.team.id })
      .andWhere(
        caller.formIds ? 'hook.form_id = :formId' : '(hook.form_id = :formId OR hook.form_id IS NULL)',
        { formId },
      )
      .getMany();
    return new Map(
      hooks.map(({ id, form_id, label, provider, host }) => [id, { id, form_id, label, provider, host }]),
    );
  }
}
