import { Column, Entity, ForeignKey } from 'typeorm';
import { KeyColumn } from '../platform/database/columns.js';

@Entity('monthly_usage')
export class MonthlyUsage {
  @KeyColumn({ primary: true }) @ForeignKey('teams', { onDelete: 'CASCADE' }) team_id!: string;
  /** In UTC, such as `2026-05`. */
  @KeyColumn({ primary: true }) month!: string;
  /** Those that were not spam when they arrived. It never goes down. */
  @Column('bigint', { default: 0 }) submissions!: number;
  /** The last notice to the owner, and the limit that it was about. */
  @Column('integer', { default: 0 }) mailed_percent!: number;
  @Column('bigint', { nullable: true }) mailed_limit!: number | null;
}
