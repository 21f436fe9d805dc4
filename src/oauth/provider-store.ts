import { Injectable } from '@nestjs/common';
import type { Adapter, AdapterPayload } from 'oidc-provider';
import { Housekeeping } from '../platform/background/housekeeping.js';
import { Settings } from '../platform/config/settings.js';
import { violates } from '../platform/database/database-errors.js';
import { Database } from '../platform/database/database.js';
import { sha256 } from '../platform/secrets/bearer-secrets.js';
import { Keyring } from '../platform/secrets/keyring.js';
import { GrantsService } from './grants.service.js';
import { OAuthGrant, type OAuthRecord } from './oauth.entity.js';
import { RegisteredClients } from './registered-clients.js';
import { mcpResource } from './scopes.js';

const PURPOSE = 'oauth record';

const nothing = (): Promise<undefined> => Promise.resolve(undefined);
const STORES_NOTHING: Adapter = {
  upsert: nothing,
  find: nothing,
  findByUid: nothing,
  findByUserCode: nothing,
  consume: nothing,
  destroy: nothing,
  revokeByGrantId: nothing,
};

const hashOf = (model: string, id: string): string => sha256(`${model} ${id}`);

/** The provider's state, in PostgreSQL. A code or token is its record's id, so only the id's hash is kept. */
@Injectable()
export class ProviderStore {
  constructor(
    private readonly database: Database,
    private readonly keyring: Keyring,
    private readonly settings: Settings,
    private readonly clients: RegisteredClients,
    private readonly grants: GrantsService,
    housekeeping: Housekeeping,
  ) {
    housekeeping.sweep('oauth_records', 'expires_at < now()');
    housekeeping.sweep(
      'oauth_grants',
      `created_at < now() - interval '10 minutes'
       AND NOT EXISTS (SELECT FROM oauth_records WHERE grant_id = oauth_grants.id)`,
    );
  }

  /** `invalidGrant` makes the library's own error, which is loaded on first use. */
  adapter(model: string, invalidGrant: () => Error): Adapter {
    // Formhold's cookie is the only session, so each request for access is asked anew.
    if (model === 'Session') return STORES_NOTHING;
    if (model === 'Client') return { ...STORES_NOTHING, find: (id) => this.clients.find(id) };
    if (model === 'Grant')
      return { ...STORES_NOTHING, find: (id) => this.findGrant(id), destroy: (id) => this.grants.end(id) };
    return {
      ...STORES_NOTHING,
      find: (id) => this.find(model, id),
      upsert: (id, payload, seconds) =>
        this.save(hashOf(model, id), payload, seconds).catch((error: unknown) => {
          throw violates(error, 'oauth_records_grant_id_fkey') ? invalidGrant() : error;
        }),
      consume: async (id) => {
        if (!(await this.consume(model, id))) throw invalidGrant();
      },
      destroy: async (id) => {
        await this.database.rows('DELETE FROM oauth_records WHERE id_hash = $1', [hashOf(model, id)]);
      },
      revokeByGrantId: (id) => this.grants.end(id),
    };
  }

  async find(model: string, id: string): Promise<AdapterPayload | undefined> {
    const [row] = await this.database.prepared<Pick<OAuthRecord, 'sealed_payload' | 'consumed_at'>>(
      'find-oauth-record',
      'SELECT sealed_payload, consumed_at FROM oauth_records WHERE id_hash = $1 AND expires_at > now()',
      [hashOf(model, id)],
    );
    if (!row) return undefined;
    const payload = JSON.parse(this.keyring.unseal(PURPOSE, row.sealed_payload)) as AdapterPayload;
    return { ...payload, jti: id, ...(row.consumed_at && { consumed: true }) };
  }

  private async save(hash: string, payload: AdapterPayload, seconds: number | undefined): Promise<void> {
    const sealed = this.keyring.seal(PURPOSE, JSON.stringify({ ...payload, jti: undefined }));
    await this.database.rows(
      `INSERT INTO oauth_records (id_hash, grant_id, sealed_payload, expires_at)
       VALUES ($1, $2, $3, now() + make_interval(secs => least($4::float8, 366 * 86400)))
       ON CONFLICT (id_hash) DO UPDATE SET sealed_payload = $3, expires_at = excluded.expires_at`,
      [hash, payload.grantId ?? null, sealed, seconds],
    );
  }

  /** The library checks for reuse before it consumes, so two uses at once both pass. The loser here ends the grant. */
  private async consume(model: string, id: string): Promise<boolean> {
    const grantId = (await this.find(model, id))?.grantId;
    const won = await this.database.first(
      'UPDATE oauth_records SET consumed_at = now() WHERE id_hash = $1 AND consumed_at IS NULL RETURNING 1',
      [hashOf(model, id)],
    );
    if (!won && grantId) await this.grants.end(grantId);
    return won !== undefined;
  }

  private async findGrant(id: string): Promise<AdapterPayload | undefined> {
    const grant = await this.database.manager.findOneBy(OAuthGrant, { id });
    if (!grant) return undefined;
    const resources = { [mcpResource(this.settings)]: grant.abilities.join(' ') };
    return { kind: 'Grant', jti: id, accountId: grant.user_id, clientId: grant.client_id, resources };
  }
}
