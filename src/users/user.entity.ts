import { Column, Entity } from 'typeorm';
import { KeyColumn, TimeColumn } from '../platform/database/columns.js';

@Entity('users')
export class User {
  @KeyColumn({ primary: true }) id!: string;
  /** Lower case. */
  @Column('text', { unique: true }) email!: string;
  @Column('text', { nullable: true }) password_hash!: string | null;
  @TimeColumn() created_at!: Date;
}
