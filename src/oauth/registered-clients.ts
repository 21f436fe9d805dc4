import { Injectable } from '@nestjs/common';
import type { ClientMetadata } from 'oidc-provider';
import { Housekeeping } from '../platform/background/housekeeping.js';
import { Database } from '../platform/database/database.js';
import { Keyring } from '../platform/secrets/keyring.js';

const PURPOSE = 'oauth client';
const MAX_UNUSED = 5000;

/** Clients that registered themselves. The metadata is sealed, since it may hold a secret. */
@Injectable()
export class RegisteredClients {
  constructor(
    private readonly database: Database,
    private readonly keyring: Keyring,
    housekeeping: Housekeeping,
  ) {
    housekeeping.sweep(
      'oauth_clients',
      `coalesce(allowed_at + interval '1 year', created_at + interval '7 days') < now()
       AND id NOT IN (SELECT client_id FROM oauth_grants)`,
    );
  }

  /** Past the limit the oldest unused client goes, so that a flood cannot close registration to others. */
  async add(metadata: ClientMetadata): Promise<void> {
    await this.database.rows(
      `WITH dropped AS (
         DELETE FROM oauth_clients WHERE allowed_at IS NULL AND id IN
           (SELECT id FROM oauth_clients WHERE allowed_at IS NULL ORDER BY id DESC OFFSET $3))
       INSERT INTO oauth_clients (id, sealed_metadata, created_at) VALUES ($1, $2, now())`,
      [metadata.client_id, this.keyring.seal(PURPOSE, JSON.stringify(metadata)), MAX_UNUSED - 1],
    );
  }

  async find(id: string): Promise<ClientMetadata | undefined> {
    if (!/^\w+$/.test(id)) return undefined;
    const row = await this.database.first<{ sealed_metadata: string }>(
      'SELECT sealed_metadata FROM oauth_clients WHERE id = $1',
      [id],
    );
    return row && (JSON.parse(this.keyring.unseal(PURPOSE, row.sealed_metadata)) as ClientMetadata);
  }
}
