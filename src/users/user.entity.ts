import { Column, Entity, PrimaryColumn } from 'typeorm';

@Entity('users')
export class User {
  @PrimaryColumn('text', { collation: 'C' }) id!: string;
  /** Lower case. */
  @Column('text', { unique: true }) email!: string;
  @Column('text', { nullable: true }) password_hash!: string | null;
  @Column('timestamptz', { precision: 3 }) created_at!: Date;
}
