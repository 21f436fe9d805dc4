import { Column, Entity, PrimaryColumn } from 'typeorm';
import type { PlanName } from '../platform/config/settings.js';

@Entity('teams')
export class Team {
  @PrimaryColumn('text', { collation: 'C' }) id!: string;
  @Column('text') name!: string;
  @Column('text') plan!: PlanName;
  @Column('timestamptz', { precision: 3 }) created_at!: Date;
}
