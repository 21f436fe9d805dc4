import { Column, Entity, ForeignKey } from 'typeorm';
import { KeyColumn, TimeColumn } from '../platform/database/columns.js';

@Entity('credit_usage')
export class CreditUsage {
  @KeyColumn({ primary: true }) @ForeignKey('teams', { onDelete: 'CASCADE' }) team_id!: string;
  /** A UTC month such as `2026-05`, or `once` for the free plan's credits. */
  @KeyColumn({ primary: true }) period!: string;
  @Column('bigint') spent!: number;
  /** The part of `spent` that was past the allowance, and is charged for. */
  @Column('bigint', { default: 0 }) metered!: number;
}

/** Credits set aside for a call in flight. It expires, so a process that dies costs the team nothing. */
@Entity('credit_holds')
export class CreditHold {
  @KeyColumn({ primary: true }) @ForeignKey('teams', { onDelete: 'CASCADE' }) team_id!: string;
  @KeyColumn({ primary: true }) purpose!: string;
  @Column('text') holder!: string;
  @KeyColumn() period!: string;
  @Column('integer') credits!: number;
  @TimeColumn() expires_at!: Date;
}
