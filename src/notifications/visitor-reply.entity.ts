import { Entity } from 'typeorm';
import { KeyColumn, TimeColumn } from '../platform/database/columns.js';

/** The latest automatic mail to a visitor. `key` is a keyed hash of the form and the address. */
@Entity('visitor_replies')
export class VisitorReply {
  @KeyColumn({ primary: true }) key!: string;
  @KeyColumn() mail_id!: string;
  @TimeColumn() claimed_at!: Date;
}
