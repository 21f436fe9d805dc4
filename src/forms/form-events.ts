import { Injectable } from '@nestjs/common';
import type { Transaction } from '../platform/database/database.js';
import type { Form } from './form.entity.js';

export type FormEventType = 'form.published' | 'form.closed';
type Listener = (transaction: Transaction, type: FormEventType, form: Form) => Promise<void>;

/** Lets features that forms know nothing of act in the transaction that opens or closes a form. */
@Injectable()
export class FormEvents {
  private readonly listeners: Listener[] = [];

  listen(listener: Listener): void {
    this.listeners.push(listener);
  }

  async announceStatus(transaction: Transaction, form: Form): Promise<void> {
    for (const listener of this.listeners) await listener(transaction, `form.${form.status}`, form);
  }
}
