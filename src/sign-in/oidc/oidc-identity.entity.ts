import { Column, Entity, ForeignKey, Index } from 'typeorm';
import { KeyColumn, TimeColumn } from '../../platform/database/columns.js';

/** A person as a provider names them. Unlike their address, this never changes. */
@Entity('oidc_identities')
export class OidcIdentity {
  @Column('text', { primary: true }) issuer!: string;
  @Column('text', { primary: true }) subject!: string;
  @KeyColumn() @ForeignKey('users', { onDelete: 'CASCADE' }) @Index() user_id!: string;
  @TimeColumn() created_at!: Date;
}
