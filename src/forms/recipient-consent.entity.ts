import { Column, Entity, ForeignKey, Index } from 'typeorm';
import { KeyColumn, TimeColumn } from '../platform/database/columns.js';

/** An address outside the team that was asked whether it wants the team's notifications. */
@Entity('recipient_consents')
export class RecipientConsent {
  @KeyColumn({ primary: true }) address!: string;
  @KeyColumn({ primary: true }) @ForeignKey('teams', { onDelete: 'CASCADE' }) @Index() team_id!: string;
  @Column('text', { unique: true }) token_hash!: string;
  @TimeColumn() asked_at!: Date;
  @TimeColumn({ nullable: true }) confirmed_at!: Date | null;
}
