import { Injectable } from '@nestjs/common';
import type { Form } from '../forms/form.entity.js';
import type { Transaction } from '../platform/database/database.js';
import type { Submission } from './submission.entity.js';

export type Arrival = Pick<Submission, 'id' | 'form_id' | 'status' | 'hold'>;

/** How many of `count` new submissions may go out although their form is not live. It runs with the form locked. */
export type Allowance = (transaction: Transaction, form: Form, count: number) => Promise<number>;

/** Keeps back the submissions of forms that are not live. A held one keeps its `unsent` mark. */
@Injectable()
export class Holds {
  private allowance: Allowance = () => Promise.resolve(0);

  allowBy(allowance: Allowance): void {
    this.allowance = allowance;
  }

  /** Gives the ids of the held ones. The caller has locked `arrivals`, and passes them oldest first. */
  async sort(transaction: Transaction, arrivals: Arrival[]): Promise<Set<string>> {
    const waiting = arrivals.filter(({ status, hold }) => status === 'received' && hold !== 'passed');
    // The lock keeps the count exact, and a payment waits for it, so its release sees all that is held here.
    const forms = await transaction.rows<Form>(
      `SELECT * FROM forms WHERE id = ANY($1) AND activation <> 'live' ORDER BY id FOR NO KEY UPDATE`,
      [[...new Set(waiting.map(({ form_id }) => form_id))]],
    );
    const held = new Set<string>();
    for (const form of forms) {
      const own = waiting.filter(({ form_id }) => form_id === form.id);
      const fresh = own.filter(({ hold }) => !hold).map(({ id }) => id);
      const passed =
        fresh.length > 0 ? fresh.slice(0, await this.allowance(transaction, form, fresh.length)) : [];
      const kept = own.map(({ id }) => id).filter((id) => !passed.includes(id));
      await transaction.rows(`UPDATE submissions SET hold = 'passed' WHERE id = ANY($1)`, [passed]);
      await transaction.rows(`UPDATE submissions SET hold = 'held', processing = NULL WHERE id = ANY($1)`, [
        kept,
      ]);
      for (const id of kept) held.add(id);
    }
    return held;
  }

  /** For a step that runs before the dispatcher. A held one that it meets on a live form is left to the release. */
  async keeps(transaction: Transaction, id: string): Promise<boolean> {
    const arrivals = await transaction.rows<Arrival>(
      'SELECT id, form_id, status, hold FROM submissions WHERE id = $1 FOR NO KEY UPDATE',
      [id],
    );
    return (await this.sort(transaction, arrivals)).has(id) || arrivals[0]?.hold === 'held';
  }
}
