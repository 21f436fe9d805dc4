import { Column, Entity, ForeignKey, Index } from 'typeorm';
import { KeyColumn, TimeColumn } from '../platform/database/columns.js';

/** Marks a form that came from POST /setup. */
@Entity('form_setups')
@Index(['email', 'domain'])
export class FormSetup {
  @KeyColumn({ primary: true }) @ForeignKey('forms', { onDelete: 'CASCADE' }) form_id!: string;
  @Column('text') email!: string;
  @Column('text') domain!: string;
  /** How many submissions went out before any payment. */
  @Column('integer') passed!: number;
  @TimeColumn({ nullable: true }) verified_at!: Date | null;
  /** When the owner heard that submissions are being held. Payment clears it. */
  @TimeColumn({ nullable: true }) told_at!: Date | null;
  /** When the owner heard that the unpaid form will be deleted. */
  @TimeColumn({ nullable: true }) warned_at!: Date | null;
  @TimeColumn() created_at!: Date;
}

/** One for each mail, so that a stranger who asks for another cannot spoil the first. */
@Entity('setup_links')
@Index(['form_id'])
export class SetupLink {
  @KeyColumn({ primary: true }) token_hash!: string;
  @KeyColumn() @ForeignKey('forms', { onDelete: 'CASCADE' }) form_id!: string;
}
