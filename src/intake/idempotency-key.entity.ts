import { Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';

/** Keeps the first answer for 24 hours, also when its submission has been deleted since. */
@Entity('idempotency_keys')
export class IdempotencyKey {
  @PrimaryColumn('text', { collation: 'C' }) @ForeignKey('forms', { onDelete: 'CASCADE' }) form_id!: string;
  @PrimaryColumn('text', { collation: 'C' }) key_hash!: string;
  @Column('text') body_hash!: string;
  @Column('text', { collation: 'C' }) submission_id!: string;
  @Column('text', { nullable: true }) redirect!: string | null;
  @Column('timestamptz') @Index() expires_at!: Date;
}
