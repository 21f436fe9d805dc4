import { Injectable } from '@nestjs/common';
import { Broadcast } from '../platform/database/broadcast.js';
import type { Transaction } from '../platform/database/database.js';
import type { Form } from './form.entity.js';

export type FormEventType = 'form.published' | 'form.closed';
type Listener = (transaction: Transaction, type: FormEventType, form: Form) => Promise<void>;

const CHANGED = 'forms';

/** Tells features that forms know nothing of, and other nodes, what happens to forms. */
@Injectable()
export class FormEvents {
  private readonly listeners: Listener[] = [];

  constructor(private readonly broadcast: Broadcast) {}

  /** `forget` runs on every node after the commit, with the team's id, or with null when changes may have been missed. */
  onChange(forget: (teamId: string | null) => void): void {
    this.broadcast.subscribe(CHANGED, forget);
  }

  /** `FormWriter` calls it for a form's own row. Call it when the forms' team, plan or destinations change. */
  announceChange(transaction: Transaction, teamId: string): Promise<void> {
    return this.broadcast.publish(transaction, CHANGED, teamId);
  }

  /** The listener acts in the transaction that opens or closes a form. */
  listen(listener: Listener): void {
    this.listeners.push(listener);
  }

  async announceStatus(transaction: Transaction, form: Form): Promise<void> {
    for (const listener of this.listeners) await listener(transaction, `form.${form.status}`, form);
  }
}
