import type { Keyring } from '../platform/secrets/keyring.js';

/** All that is secret about a hook. The URL is here because a chat URL is a credential. */
export interface Credentials {
  url: string;
  secret: string;
  /** The secret before the last rotation, which co-signs until this time in milliseconds. */
  previous?: { secret: string; until: number };
  headers: Record<string, string>;
}

export function sealCredentials(keyring: Keyring, credentials: Credentials): string {
  return keyring.seal('webhook', JSON.stringify(credentials));
}

export function credentialsOf(keyring: Keyring, { sealed }: { sealed: string }): Credentials {
  return JSON.parse(keyring.unseal('webhook', sealed)) as Credentials;
}
