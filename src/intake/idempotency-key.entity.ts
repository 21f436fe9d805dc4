import { Column, Entity, ForeignKey, Index } from 'typeorm';
import { KeyColumn } from '../platform/database/columns.js';

/** Keeps a post's first answer for its repeats. Deleting the submission only empties `receipt`. */
@Entity('idempotency_keys')
export class IdempotencyKey {
  @KeyColumn({ primary: true }) @ForeignKey('forms', { onDelete: 'CASCADE' }) form_id!: string;
  @KeyColumn({ primary: true }) key_hash!: string;
  @Column('text') body_hash!: string;
  @KeyColumn() @Index() submission_id!: string;
  @Column('json') receipt!: object;
  @Column('timestamptz') @Index() expires_at!: Date;
}
