import { Column, Entity, ForeignKey } from 'typeorm';
import { KeyColumn } from '../../platform/database/columns.js';

/** Some of the submissions in an export's file. They go when the file does. */
@Entity('export_contents')
export class ExportContents {
  @KeyColumn({ primary: true }) @ForeignKey('stored_exports', { onDelete: 'CASCADE' }) export_id!: string;
  /** The range of the ids, so that a deletion outside it need not read them. */
  @KeyColumn({ primary: true }) lowest_id!: string;
  @KeyColumn() highest_id!: string;
  @Column('text', { array: true }) submission_ids!: string[];
}
