import { Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import type { Role } from '../access/abilities.js';

@Entity('memberships')
@Index('memberships_one_owner', ['team_id'], { unique: true, where: `role = 'owner'` })
export class Membership {
  @PrimaryColumn('text', { collation: 'C' }) @ForeignKey('teams', { onDelete: 'CASCADE' }) team_id!: string;
  @PrimaryColumn('text', { collation: 'C' }) @ForeignKey('users', { onDelete: 'CASCADE' }) @Index() user_id!: string;
  @Column('text') role!: Role;
  @Column('timestamptz', { precision: 3 }) created_at!: Date;
}
