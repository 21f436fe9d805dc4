import type { Settings } from '../config/settings.js';
import type { Database, Queries } from '../database/database.js';
import { OperatorError } from '../errors/operator-error.js';
import { readFact, writeFact } from './instance-facts.js';
import { Keyring, type PreviousSecret } from './keyring.js';
import { SecretFiles } from './secret-files.js';

/** Loads the database's secret, and refuses any other. Only a database without one, which is new, gets one made. */
export function openKeyring(
  settings: Settings,
  database: Database,
): Promise<{ keyring: Keyring; isNew: boolean }> {
  const files = new SecretFiles(settings.dataDir);
  return database.transaction(async (transaction) => {
    await transaction.lock('secret');
    const fingerprint = await readFact(transaction, 'secret_fingerprint');
    if (fingerprint === undefined) {
      const keyring = new Keyring(settings.appSecret ?? files.readOrCreate());
      await writeFact(transaction, 'secret_fingerprint', keyring.fingerprint);
      return { keyring, isNew: true };
    }
    const secret = requireSecret(settings, fingerprint);
    if (settings.appSecret === undefined) files.settle(fingerprint);
    return { keyring: await keyringOf(transaction, secret), isNew: false };
  });
}

export async function keyringOf(queries: Queries, secret: string): Promise<Keyring> {
  const sealed = await readFact(queries, 'previous_secret');
  const keyring = new Keyring(secret);
  if (sealed === undefined) return keyring;
  return new Keyring(secret, JSON.parse(keyring.unseal('previous secret', sealed)) as PreviousSecret);
}

/** The secret that these settings give, if it is the one with this fingerprint. */
export function findSecret({ appSecret, dataDir }: Settings, fingerprint: string): string | undefined {
  const secret = appSecret ?? new SecretFiles(dataDir).readFor(fingerprint);
  return secret !== undefined && new Keyring(secret).fingerprint === fingerprint ? secret : undefined;
}

export function requireSecret(settings: Settings, fingerprint: string): string {
  const secret = findSecret(settings, fingerprint);
  if (secret !== undefined) return secret;
  const files = new SecretFiles(settings.dataDir);
  const fileFault = files.read() === undefined ? 'is missing' : 'holds another secret';
  const fault =
    settings.appSecret === undefined
      ? `The secret does not match this database: APP_SECRET is not set, and ${files.path} ${fileFault}.`
      : 'APP_SECRET does not match this database.';
  const found = files.locate(fingerprint);
  throw new OperatorError(
    found
      ? `${fault} The right one is in ${found}: set APP_SECRET to its content.`
      : `${fault} Give every node the APP_SECRET that the first one used; if that was generated, it is in the ` +
          'file "secret" of its DATA_DIR. If it is lost for good, see "formhold secret reset --help".',
  );
}
