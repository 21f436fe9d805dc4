import { Injectable } from '@nestjs/common';
import { Database, type Queries, type Transaction } from '../platform/database/database.js';
import { GroupCommit } from '../platform/database/group-commit.js';
import { OutcomeSaver } from '../platform/jobs/outcome-saver.js';
import { DEAD_IN_A_ROW, Disabler } from './disabler.js';
import type { Sent } from './sender.js';
import type { Webhook, WebhookDelivery } from './webhook.entity.js';

export interface Outcome {
  id: string;
  hookId: string;
  status: WebhookDelivery['status'];
  error: string | null;
  /** Absent when the delivery was withheld or postponed, which says nothing about the receiver. */
  sent?: Sent;
}

// Only the rows whose state changes are written, so a healthy hook's row is not touched at all.
// An attempt is logged once, however often the statement is repeated.
const WRITE = `
  WITH logged AS (
    UPDATE webhook_deliveries delivery SET
      status = outcome.status,
      error = outcome.error,
      attempt_log = delivery.attempt_log || CASE WHEN delivery.attempt_log @> outcome.attempts THEN '[]' ELSE outcome.attempts END,
      request_body = coalesce(outcome.request_body, delivery.request_body),
      response_body = CASE WHEN outcome.attempts = '[]' THEN delivery.response_body ELSE outcome.response_body END,
      delivered_at = CASE WHEN outcome.status = 'succeeded' THEN now() END
    FROM json_to_recordset($1)
      AS outcome (id text, status text, error text, attempts jsonb, request_body text, response_body text)
    WHERE delivery.id = ANY($2) AND delivery.id = outcome.id AND delivery.status <> 'succeeded'
  )
  UPDATE webhooks hook SET
    last_status = latest.status,
    last_error = latest.error,
    failure_count = CASE WHEN latest.succeeded THEN 0 ELSE hook.failure_count END
  FROM json_to_recordset($3) AS latest (id text, status integer, error text, succeeded boolean)
  WHERE hook.id = latest.id AND (
    (hook.last_status, hook.last_error) IS DISTINCT FROM (latest.status, latest.error)
    OR (latest.succeeded AND hook.failure_count > 0))`;

const LIMITS = { groupItems: 500, groupBytes: 8 << 20, queueItems: 10_000, queueBytes: Infinity };

/** Writes what came of attempts: one statement for a group, and a transaction only when a delivery died. */
@Injectable()
export class Outcomes {
  private readonly writes = new GroupCommit(async (group: Outcome[]) => {
    if (group.some(died))
      await this.database.transaction((transaction) => this.writeDeaths(transaction, group));
    else await write(this.database, group);
    return group;
  }, LIMITS);

  constructor(
    private readonly database: Database,
    private readonly disabler: Disabler,
    private readonly saver: OutcomeSaver,
  ) {}

  async record(outcome: Outcome): Promise<void> {
    await this.saver.save(() => this.writes.add(outcome, outcome.sent?.request_body?.length));
  }

  private async writeDeaths(transaction: Transaction, group: Outcome[]): Promise<void> {
    const hooks = await transaction.rows<Webhook>(
      'SELECT * FROM webhooks WHERE id = ANY($1) ORDER BY id FOR NO KEY UPDATE',
      [group.filter(died).map(({ hookId }) => hookId)],
    );
    await write(transaction, group);
    for (const hook of hooks) {
      let count = hook.failure_count;
      let reason: 'gone' | 'failing' | null = null;
      for (const outcome of group.filter(({ hookId }) => hookId === hook.id)) {
        if (outcome.status === 'succeeded') count = 0;
        if (died(outcome) && ++count >= DEAD_IN_A_ROW) reason ??= 'failing';
        if (outcome.sent?.gone) reason = 'gone';
      }
      await transaction.rows('UPDATE webhooks SET failure_count = $2 WHERE id = $1', [hook.id, count]);
      if (reason && !hook.stopped_at) await this.disabler.disable(transaction, hook, reason);
    }
  }
}

function died({ status, sent }: Outcome): boolean {
  return status === 'dead' && sent !== undefined;
}

async function write(queries: Queries, group: Outcome[]): Promise<void> {
  const latest = new Map<
    string,
    { id: string; status: number | null; error: string | null; succeeded: boolean }
  >();
  for (const { hookId: id, error, sent } of group) {
    const succeeded = error === null || latest.get(id)?.succeeded === true;
    if (sent) latest.set(id, { id, status: sent.attempt.http_status, error, succeeded });
  }
  const rows = group.map(({ id, status, error, sent }) => ({
    id,
    status,
    error,
    attempts: sent ? [sent.attempt] : [],
    request_body: sent?.request_body,
    response_body: sent?.response_body,
  }));
  await queries.rows(WRITE, [
    JSON.stringify(rows),
    group.map(({ id }) => id),
    JSON.stringify([...latest.values()]),
  ]);
}
