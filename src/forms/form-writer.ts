import { Injectable } from '@nestjs/common';
import type { Transaction } from '../platform/database/database.js';
import { FormEvents } from './form-events.js';
import { Form } from './form.entity.js';

type FormKey = Pick<Form, 'id' | 'team_id'>;

/** Changes a stored form and announces it, so that no node goes on using the old one. */
@Injectable()
export class FormWriter {
  constructor(private readonly events: FormEvents) {}

  async save(transaction: Transaction, { id, team_id, ...columns }: FormKey & Partial<Form>): Promise<void> {
    await transaction.manager.update(Form, { id, team_id }, columns);
    await this.events.announceChange(transaction, team_id);
  }

  async setActivation(
    transaction: Transaction,
    { id, team_id }: FormKey,
    activation: Form['activation'],
  ): Promise<void> {
    await transaction.rows('UPDATE forms SET activation = $2, updated_at = now() WHERE id = $1', [
      id,
      activation,
    ]);
    await this.events.announceChange(transaction, team_id);
  }

  /** For good, without the trash. */
  async remove(transaction: Transaction, { id, team_id }: FormKey): Promise<void> {
    await transaction.rows('DELETE FROM forms WHERE id = $1', [id]);
    await this.events.announceChange(transaction, team_id);
  }
}
