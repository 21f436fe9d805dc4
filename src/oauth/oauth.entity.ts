import { Column, Entity, ForeignKey, Index } from 'typeorm';
import type { Ability } from '../access/abilities.js';
import { KeyColumn, TimeColumn } from '../platform/database/columns.js';

/** A client that registered itself. */
@Entity('oauth_clients')
export class OAuthClient {
  @KeyColumn({ primary: true }) id!: string;
  @Column('text') sealed_metadata!: string;
  /** When someone last gave it access. */
  @TimeColumn({ nullable: true }) allowed_at!: Date | null;
  @TimeColumn() created_at!: Date;
}

/** What one member let one client do in one team. */
@Entity('oauth_grants')
@ForeignKey('memberships', ['team_id', 'user_id'], ['team_id', 'user_id'], { onDelete: 'CASCADE' })
@Index(['team_id', 'user_id'])
export class OAuthGrant {
  @KeyColumn({ primary: true }) id!: string;
  @KeyColumn() team_id!: string;
  @KeyColumn() user_id!: string;
  /** A registered client's id, or the URL of a metadata document. */
  @KeyColumn() client_id!: string;
  @Column('text') client_name!: string;
  @Column('text') redirect_host!: string;
  @Column('text', { array: true }) abilities!: Ability[];
  @TimeColumn({ nullable: true }) last_used_at!: Date | null;
  @TimeColumn() created_at!: Date;
}

/** A code, a token, or a request that waits for consent. */
@Entity('oauth_records')
export class OAuthRecord {
  @KeyColumn({ primary: true }) id_hash!: string;
  @KeyColumn({ nullable: true }) @ForeignKey('oauth_grants', { onDelete: 'CASCADE' }) @Index() grant_id!:
    string | null;
  @Column('text') sealed_payload!: string;
  @TimeColumn({ nullable: true }) consumed_at!: Date | null;
  @TimeColumn() expires_at!: Date;
}
