import { Column, Entity, ForeignKey, PrimaryColumn } from 'typeorm';
import { KeyColumn, TimeColumn } from '../platform/database/columns.js';

/** A version never changes, so that deployed pages and old submissions keep their meaning. */
@Entity('form_versions')
export class FormVersion {
  @KeyColumn({ primary: true }) @ForeignKey('forms', { onDelete: 'CASCADE' }) form_id!: string;
  @PrimaryColumn('integer') version!: number;
  @Column('json', { nullable: true }) schema!: object | null;
  @TimeColumn() created_at!: Date;
}
