import type { Form } from '../forms/form.entity.js';
import type { Transaction } from '../platform/database/database.js';
import { DISPATCH } from './dispatcher.js';
import { DISPATCH_HOLD_SECONDS, ENRICH, PENDING } from './enrichment-results.js';

/** Gives submissions that were kept back their model steps, if `hasSteps`, and then their webhooks and mail. */
export async function announce(
  transaction: Transaction,
  form: Form,
  ids: string[],
  hasSteps: boolean,
): Promise<void> {
  const data = { type: 'submission.created' } as const;
  const dueAt = hasSteps ? new Date(Date.now() + DISPATCH_HOLD_SECONDS * 1000) : undefined;
  await DISPATCH.enqueue(transaction, ...ids.map((id) => ({ data, submissionId: id, dueAt })));
  if (!hasSteps) return;
  await transaction.rows('UPDATE submissions SET processing = $2 WHERE id = ANY($1)', [ids, PENDING]);
  await ENRICH.enqueue(
    transaction,
    ...ids.map((id) => ({ data: {}, group: form.team_id, submissionId: id })),
  );
}
