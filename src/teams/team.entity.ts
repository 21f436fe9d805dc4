import { Column, Entity } from 'typeorm';
import { KeyColumn, TimeColumn } from '../platform/database/columns.js';
import type { PlanName } from '../platform/config/settings.js';

@Entity('teams')
export class Team {
  @KeyColumn({ primary: true }) id!: string;
  @Column('text') name!: string;
  @Column('text') plan!: PlanName;
  @TimeColumn() created_at!: Date;
}
