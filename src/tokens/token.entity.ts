import { Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import type { Ability } from '../access/abilities.js';

@Entity('tokens')
@ForeignKey('memberships', ['team_id', 'user_id'], ['team_id', 'user_id'], { onDelete: 'CASCADE' })
@Index(['team_id', 'user_id'])
export class Token {
  @PrimaryColumn('text', { collation: 'C' }) id!: string;
  @Column('text', { collation: 'C' }) team_id!: string;
  @Column('text', { collation: 'C' }) user_id!: string;
  @Column('text') name!: string;
  @Column('text', { unique: true }) secret_hash!: string;
  @Column('text') last4!: string;
  @Column('text', { array: true }) abilities!: Ability[];
  @Column('text', { array: true, nullable: true }) form_ids!: string[] | null;
  /** The token that minted this one, or its nearest ancestor that still exists. */
  @Column('text', { collation: 'C', nullable: true }) parent_id!: string | null;
  @Column('timestamptz', { precision: 3, nullable: true }) expires_at!: Date | null;
  @Column('timestamptz', { precision: 3, nullable: true }) last_used_at!: Date | null;
  @Column('timestamptz', { precision: 3 }) created_at!: Date;
}
