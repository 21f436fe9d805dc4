import { Column, Entity, ForeignKey } from 'typeorm';
import { KeyColumn } from '../platform/database/columns.js';

/** The order in which a form first saw its field names. Hashes, because it outlives erased submissions. */
@Entity('field_orders')
export class FieldOrder {
  @KeyColumn({ primary: true }) @ForeignKey('forms', { onDelete: 'CASCADE' }) form_id!: string;
  @Column('text', { array: true }) name_hashes!: string[];
}
