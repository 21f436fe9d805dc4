import { OperatorError } from '../errors/operator-error.js';

const CAUSES: Record<string, string> = {
  '28P01': 'the user or password was refused',
  '28000': 'the user may not connect, or only over TLS (sslmode=verify-full)',
  '3D000': 'the database does not exist',
  '53300': 'it has no connection left (max_connections)',
  ECONNREFUSED: 'nothing listens at that address',
  ENOTFOUND: 'the host name is unknown',
  ETIMEDOUT: 'no answer',
};
const UNTRUSTED = /SELF_SIGNED_CERT|^UNABLE_TO_(VERIFY|GET_ISSUER)|^CERT_(UNTRUSTED|SIGNATURE_FAILURE)/;
const POOLER_REFUSAL = '08P01';

export function cannotConnect(error: unknown): OperatorError {
  return new OperatorError(`Cannot connect to PostgreSQL: ${explain(error as NodeJS.ErrnoException)}`);
}

function explain({ code = '', message, syscall, path }: NodeJS.ErrnoException): string {
  if (UNTRUSTED.test(code)) {
    return `its TLS certificate is not from an authority that this machine trusts (${code}). In DATABASE_URL, name the authority's certificate with sslmode=verify-full&sslrootcert=/path/to/ca.pem, or encrypt without checking it with sslmode=require&uselibpqcompat=true.`;
  }
  if (code === 'ERR_TLS_CERT_ALTNAME_INVALID') {
    return 'its TLS certificate is for another host name. In DATABASE_URL, use that name, or check only the authority with sslmode=verify-ca&uselibpqcompat=true&sslrootcert=/path/to/ca.pem.';
  }
  if (code === 'CERT_HAS_EXPIRED') return 'its TLS certificate has expired. Renew it.';
  if (syscall === 'open')
    return `${path} cannot be read (${code}). Check sslrootcert, sslcert and sslkey in DATABASE_URL.`;
  if (message.includes('does not support SSL'))
    return 'it does not offer TLS. Turn that on, or take sslmode out of DATABASE_URL.';
  if (message.includes('verify-ca requires')) return 'sslmode=verify-ca needs sslrootcert in DATABASE_URL.';
  // PgBouncer has one code for everything.
  if (code === POOLER_REFUSAL) return `it answered "${message}". Check DATABASE_URL.`;
  return `${CAUSES[code] ?? (code || 'no answer')}. Check DATABASE_URL.`;
}

/** Names the grant, if that is what a failed migration lacks. Any other error is given back. */
export function explainMigrationFailure(error: unknown, role: string, schema: string | null): unknown {
  const { code, message } = error as NodeJS.ErrnoException;
  if (code !== '42501' && code !== '3F000') return error;
  const grant = `GRANT USAGE, CREATE ON SCHEMA ${schema ?? 'public'} TO ${role};`;
  return new OperatorError(
    `The role ${role} may not create or change Formhold's tables: ${message}. As the database's owner, run: ${grant} If the tables exist already, the role must own them.`,
  );
}
