import { Entity, ForeignKey, Index } from 'typeorm';
import { KeyColumn, TimeColumn } from '../platform/database/columns.js';

/** One entry of a submission's `files` column. */
export interface FileRecord {
  id: string;
  field: string;
  original_name: string;
  mime_type: string;
  size_bytes: number;
}

/**
 * Written before an upload's first byte, so that storage holds no object that the database does not know.
 * Triggers do the rest: a submission's insert claims its rows, and deleting a row writes the job that deletes the object.
 */
@Entity('stored_files')
@Index(['submission_id'])
export class StoredFile {
  @KeyColumn({ primary: true }) id!: string;
  @KeyColumn({ nullable: true }) @ForeignKey('submissions', { onDelete: 'CASCADE' }) submission_id!:
    string | null;
  @TimeColumn() created_at!: Date;
}
