import { Column, Entity, ForeignKey, Index } from 'typeorm';
import { KeyColumn, TimeColumn } from '../platform/database/columns.js';

@Entity('sessions')
export class Session {
  @Column('text', { primary: true }) secret_hash!: string;
  @KeyColumn() @ForeignKey('users', { onDelete: 'CASCADE' }) @Index() user_id!: string;
  @TimeColumn() expires_at!: Date;
}
