import { Column, Entity, ForeignKey, Index } from 'typeorm';
import { KeyColumn, TimeColumn } from '../../platform/database/columns.js';

@Entity('knowledge_bases')
@Index(['team_id', 'created_at', 'id'])
export class KnowledgeBase {
  @KeyColumn({ primary: true }) id!: string;
  @KeyColumn() @ForeignKey('teams', { onDelete: 'CASCADE' }) team_id!: string;
  @Column('text') name!: string;
  @Column('text') content!: string;
  @TimeColumn() created_at!: Date;
  @TimeColumn() updated_at!: Date;
}
