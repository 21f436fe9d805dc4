import { Injectable } from '@nestjs/common';
import { type Ability, ROLE_ABILITIES } from '../access/abilities.js';
import type { Caller } from '../access/caller.js';
import { CALLER_TEAM } from '../access/token-callers.js';
import { Settings } from '../platform/config/settings.js';
import { Database } from '../platform/database/database.js';
import { ProviderStore } from './provider-store.js';
import { mcpResource } from './scopes.js';

interface GrantRow extends Pick<Caller, 'user' | 'team' | 'role'> {
  id: string;
  abilities: Ability[];
  use_is_stale: boolean;
}

const FIND_GRANT = `
  SELECT g.id, g.abilities, m.role,
         coalesce(g.last_used_at < now() - interval '1 minute', true) AS use_is_stale,
         json_build_object('id', u.id, 'email', u.email) AS "user",
         ${CALLER_TEAM} AS team
  FROM oauth_grants g
  JOIN memberships m USING (team_id, user_id)
  JOIN users u ON u.id = g.user_id
  JOIN teams t ON t.id = g.team_id
  WHERE g.id = $1`;

/** Tells who holds an access token for /mcp. Nothing is cached, so revoking and demoting work on the next call. */
@Injectable()
export class OAuthCallers {
  constructor(
    private readonly database: Database,
    private readonly store: ProviderStore,
    private readonly settings: Settings,
  ) {}

  async find(accessToken: string, ip: string): Promise<Caller | undefined> {
    const token = await this.store.find('AccessToken', accessToken);
    if (token?.aud !== mcpResource(this.settings)) return undefined;
    const [row] = await this.database.prepared<GrantRow>('find-oauth-grant', FIND_GRANT, [token.grantId]);
    if (!row) return undefined;
    const { id, user, team, role } = row;
    if (row.use_is_stale)
      await this.database.rows('UPDATE oauth_grants SET last_used_at = now() WHERE id = $1', [id]);
    const scopes = token.scope?.split(' ') ?? [];
    const granted = row.abilities.filter((ability) => scopes.includes(ability));
    return {
      user,
      team,
      role,
      abilities: ROLE_ABILITIES[role].filter((ability) => granted.includes(ability)),
      formIds: null,
      // The grant's id, so that refreshing resets no rate limit and the audit log names the app.
      token: { id, abilities: granted, expiresAt: new Date(token.exp! * 1000) },
      ip,
    };
  }
}
