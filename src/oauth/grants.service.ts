import { Injectable } from '@nestjs/common';
import type { Caller } from '../access/caller.js';
import { audit, operatorIn } from '../audit/audit.js';
import { Database } from '../platform/database/database.js';
import { invalidRequest, notFound } from '../platform/errors/api-error.js';
import { newId } from '../platform/ids.js';
import { findPage, mapPage, type Page, type PageQuery } from '../platform/lists/paging.js';
import { lockAccessAs } from '../tokens/lock-access.js';
import { requireWithinRole } from '../tokens/token-grants.js';
import { type GrantResource, presentGrant } from './grant.resource.js';
import { OAuthGrant } from './oauth.entity.js';

const MAX_GRANTS = 100;

export type NewGrant = Pick<OAuthGrant, 'client_id' | 'client_name' | 'redirect_host' | 'abilities'>;

@Injectable()
export class GrantsService {
  constructor(private readonly database: Database) {}

  async list({ team, user }: Caller, query: PageQuery): Promise<Page<GrantResource>> {
    const grants = this.database.manager
      .createQueryBuilder(OAuthGrant, 'allowed')
      .where({ team_id: team.id, user_id: user.id });
    return mapPage(await findPage(grants, query), presentGrant);
  }

  /** Returns the grant's id. */
  create(caller: Caller, grant: NewGrant): Promise<string> {
    return this.database.transaction(async (transaction) => {
      const { role } = await lockAccessAs(transaction, caller, 'tokens:write');
      requireWithinRole(role, grant.abilities);
      const holder = { team_id: caller.team.id, user_id: caller.user.id };
      if ((await transaction.manager.countBy(OAuthGrant, holder)) >= MAX_GRANTS)
        throw invalidRequest({
          team: [`You have ${MAX_GRANTS} connected apps in this team. Disconnect one first.`],
        });
      const id = newId('grt');
      await transaction.manager.insert(OAuthGrant, { id, ...holder, ...grant, created_at: new Date() });
      await transaction.rows('UPDATE oauth_clients SET allowed_at = now() WHERE id = $1', [grant.client_id]);
      await audit(transaction, caller, 'grant.created', id, grant);
      return id;
    });
  }

  async revoke(caller: Caller, id: string): Promise<void> {
    await this.database.transaction(async (transaction) => {
      const revoked = await transaction.first<object>(
        'DELETE FROM oauth_grants WHERE id = $1 AND team_id = $2 AND user_id = $3 RETURNING client_name, redirect_host',
        [id, caller.team.id, caller.user.id],
      );
      if (!revoked) throw notFound('grant');
      await audit(transaction, caller, 'grant.revoked', id, revoked);
    });
  }

  /** For a client that gave up its token, or used a code or refresh token twice. */
  async end(id: string): Promise<void> {
    await this.database.transaction(async (transaction) => {
      const ended = await transaction.first<{ team_id: string }>(
        'DELETE FROM oauth_grants WHERE id = $1 RETURNING team_id, user_id, client_name, redirect_host',
        [id],
      );
      if (!ended) return;
      const { team_id, ...details } = ended;
      await audit(transaction, operatorIn(team_id), 'grant.revoked', id, details);
    });
  }
}
