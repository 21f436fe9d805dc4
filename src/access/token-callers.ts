import { Injectable } from '@nestjs/common';
import { Database } from '../platform/database/database.js';
import { sha256 } from '../platform/secrets/bearer-secrets.js';
import { type Ability, type Role, ROLE_ABILITIES } from './abilities.js';
import type { Caller } from './caller.js';

interface TokenRow {
  id: string;
  abilities: Ability[];
  form_ids: string[] | null;
  expires_at: Date | null;
  use_is_stale: boolean;
  role: Role;
  user: Caller['user'];
  team: Caller['team'];
}

/** `Caller.team`, from the table `teams` as `t`. */
export const CALLER_TEAM = `json_build_object(
  'id', t.id, 'name', t.name, 'plan', t.plan, 'limit_overrides', t.limit_overrides, 'deleted', t.deleted_at IS NOT NULL)`;

const FIND_TOKEN = `
  SELECT k.id, k.abilities, k.form_ids, k.expires_at, m.role,
         coalesce(k.last_used_at < now() - interval '1 minute', true) AS use_is_stale,
         json_build_object('id', u.id, 'email', u.email) AS "user",
         ${CALLER_TEAM} AS team
  FROM tokens k
  JOIN memberships m USING (team_id, user_id)
  JOIN users u ON u.id = k.user_id
  JOIN teams t ON t.id = k.team_id
  WHERE k.secret_hash = $1 AND (k.expires_at IS NULL OR k.expires_at > now())`;

/** Tells who holds a token. Nothing is cached, so revoking and demoting work on the next call. */
@Injectable()
export class TokenCallers {
  private noteUse: ((tokenId: string) => Promise<void>) | undefined;

  constructor(private readonly database: Database) {}

  /** Tokens build on access, so they register here. */
  noteUseBy(noteUse: (tokenId: string) => Promise<void>): void {
    this.noteUse = noteUse;
  }

  async find(secret: string, ip: string): Promise<Caller | undefined> {
    const [row] = await this.database.prepared<TokenRow>('find-token', FIND_TOKEN, [sha256(secret)]);
    if (!row) return undefined;
    // Once a minute at most, so that reading does not turn into writing.
    if (row.use_is_stale) await this.noteUse?.(row.id);
    return {
      user: row.user,
      team: row.team,
      role: row.role,
      abilities: ROLE_ABILITIES[row.role].filter((ability) => row.abilities.includes(ability)),
      formIds: row.form_ids,
      token: { id: row.id, abilities: row.abilities, expiresAt: row.expires_at },
      ip,
    };
  }
}
