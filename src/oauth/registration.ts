import { Injectable } from '@nestjs/common';
import type { ClientMetadata, errors } from 'oidc-provider';
import { newId } from '../platform/ids.js';
import { newSecret } from '../platform/secrets/bearer-secrets.js';
import { AuthorizationServer } from './authorization-server.js';
import { usableMetadata } from './client-metadata.js';
import { RegisteredClients } from './registered-clients.js';

const MAX_METADATA_BYTES = 8192;

export interface RegistrationAnswer {
  status: 201 | 400;
  body: object;
}

/** Dynamic client registration (RFC 7591). The library validates; it would also store whatever a stranger sends. */
@Injectable()
export class Registration {
  constructor(
    private readonly server: AuthorizationServer,
    private readonly clients: RegisteredClients,
  ) {}

  async register(given: Record<string, unknown>): Promise<RegistrationAnswer> {
    const metadata: ClientMetadata = {
      token_endpoint_auth_method: 'client_secret_basic',
      ...usableMetadata(given),
      client_id: newId('app'),
      client_id_issued_at: Math.floor(Date.now() / 1000),
    };
    if (Buffer.byteLength(JSON.stringify(metadata)) > MAX_METADATA_BYTES)
      return refusal(`the metadata must be at most ${MAX_METADATA_BYTES} bytes`);
    const method = metadata.token_endpoint_auth_method;
    if (method === 'client_secret_basic' || method === 'client_secret_post')
      Object.assign(metadata, { client_secret: newSecret(''), client_secret_expires_at: 0 });

    const { Client } = await this.server.provider();
    try {
      await Client.validate(metadata);
    } catch (thrown) {
      const { error, error_description } = thrown as Partial<errors.OIDCProviderError>;
      return refusal(error_description ?? 'the metadata is not valid', error);
    }
    await this.clients.add(metadata);
    return { status: 201, body: metadata };
  }
}

function refusal(description: string, error: string = 'invalid_client_metadata'): RegistrationAnswer {
  return { status: 400, body: { error, error_description: description } };
}
