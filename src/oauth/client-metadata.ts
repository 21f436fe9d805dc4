type Metadata = Record<string, unknown>;

export const AUTH_METHODS = ['none', 'client_secret_basic', 'client_secret_post', 'private_key_jwt'] as const;
const GRANT_TYPES = ['authorization_code', 'refresh_token'];
const KEPT = [
  'client_id',
  'client_name',
  'redirect_uris',
  'token_endpoint_auth_method',
  'token_endpoint_auth_signing_alg',
  'jwks',
  'jwks_uri',
];
const LOOPBACK_PORT = /^(http:\/\/(?:localhost|127\.0\.0\.1|\[::1\])):\d{1,5}(?=[/?]|$)/;
const MAX_NAME_LENGTH = 100;

/** The part of a client's metadata that we act on. Clients name scopes and grant types of other servers too, which must not fail them. */
export function usableMetadata(given: Metadata): Metadata {
  const uris: unknown[] = Array.isArray(given.redirect_uris) ? given.redirect_uris : [];
  const onWeb = uris.every((uri) => typeof uri === 'string' && uri.startsWith('https:'));
  return {
    ...Object.fromEntries(KEPT.filter((name) => given[name]).map((name) => [name, given[name]])),
    // The rules for native clients admit an app's own scheme, and plain http only on loopback.
    application_type: onWeb ? 'web' : 'native',
    grant_types: GRANT_TYPES,
    response_types: ['code'],
  };
}

/** Exact, except that a loopback URI takes any port (RFC 8252, 7.3). */
export function redirectMatches(registered: readonly string[], uri: string): boolean {
  const portless = (text: string): string => text.replace(LOOPBACK_PORT, '$1');
  return registered.includes(uri) || (URL.canParse(uri) && registered.map(portless).includes(portless(uri)));
}

/** An app's own scheme is shown too, since its "host" is whatever the app likes. */
export function redirectHost(uri: string): string {
  const { protocol, host } = new URL(uri);
  return protocol === 'https:' || protocol === 'http:' ? host : `${protocol}//${host}`;
}

/** Without control and direction characters, which could disguise the text around the name. */
export function displayName(name: string | undefined): string {
  const characters = [...(name ?? '').replace(/[\p{Cc}\p{Cf}\p{Cs}]/gu, '').trim()];
  return characters.slice(0, MAX_NAME_LENGTH).join('') || 'An unnamed app';
}
