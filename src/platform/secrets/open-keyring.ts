import { link, mkdir, readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Settings } from '../config/settings.js';
import type { Database } from '../database/database.js';
import { OperatorError } from '../errors/operator-error.js';
import { newSecret, sha256 } from './bearer-secrets.js';
import { Keyring } from './keyring.js';

/** Loads or generates the secret, and refuses one that the database was not set up with. */
export async function openKeyring(settings: Settings, database: Database): Promise<Keyring> {
  const keyring = new Keyring(settings.appSecret ?? (await secretFromFile(settings.dataDir)));
  const fingerprint = fingerprintOf(keyring);
  const stored = await database.one<{ value: string }>(
    `INSERT INTO instance_facts (name, value) VALUES ('secret_fingerprint', $1)
     ON CONFLICT (name) DO UPDATE SET value = instance_facts.value RETURNING value`,
    [fingerprint],
  );
  if (stored.value !== fingerprint) {
    throw new OperatorError(
      'APP_SECRET does not match this database. Give every node the APP_SECRET that the first one used; ' +
        'if that was generated, it is in the file "secret" of its DATA_DIR.',
    );
  }
  return keyring;
}

export function fingerprintOf(keyring: Keyring): string {
  return sha256(keyring.key('fingerprint').toString('hex'));
}

async function secretFromFile(dataDir: string): Promise<string> {
  const path = join(dataDir, 'secret');
  const read = async (): Promise<string> => (await readFile(path, 'utf8')).trim();
  const existing = await read().catch(ignoring('ENOENT'));
  if (existing) return existing;

  // Linking a finished file lets two first starts agree on one secret.
  await mkdir(dataDir, { recursive: true, mode: 0o700 });
  const draft = `${path}.${newSecret('')}`;
  await writeFile(draft, `${newSecret('')}\n`, { mode: 0o600, flush: true });
  await link(draft, path).catch(ignoring('EEXIST'));
  await rm(draft);
  return read();
}

function ignoring(code: string): (error: NodeJS.ErrnoException) => undefined {
  return (error) => {
    if (error.code !== code) throw error;
    return undefined;
  };
}
