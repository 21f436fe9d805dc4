import { audit, operatorIn } from '../audit/audit.js';
import { FRESH_VALUES, type SealedPlace } from '../platform/secrets/sealed-place.js';
import type { OAuthGrant } from './oauth.entity.js';

export const SEALED_CLIENTS: SealedPlace = {
  read: 'SELECT id, sealed_metadata AS sealed FROM oauth_clients',
  write: `UPDATE oauth_clients SET sealed_metadata = fresh.sealed FROM ${FRESH_VALUES} WHERE oauth_clients.id = fresh.id`,

  /** An app registers again by itself when it is connected anew. */
  async forget(transaction) {
    await transaction.rows('DELETE FROM oauth_clients');
    return [];
  },
};

export const SEALED_RECORDS: SealedPlace = {
  read: 'SELECT id_hash AS id, sealed_payload AS sealed FROM oauth_records',
  write: `UPDATE oauth_records SET sealed_payload = fresh.sealed FROM ${FRESH_VALUES} WHERE id_hash = fresh.id`,

  async forget(transaction) {
    await transaction.rows('DELETE FROM oauth_records');
    const grants = await transaction.rows<Pick<OAuthGrant, 'id' | 'team_id' | 'user_id' | 'client_name'>>(
      'DELETE FROM oauth_grants RETURNING id, team_id, user_id, client_name, redirect_host',
    );
    for (const { id, team_id, ...details } of grants)
      await audit(transaction, operatorIn(team_id), 'grant.revoked', id, details);
    return grants.map(({ id, team_id, user_id, client_name }) => ({
      kind: 'connected_app',
      team_id,
      id,
      description: `The app ${JSON.stringify(client_name)} of the member ${user_id}: connect it again.`,
    }));
  },
};
