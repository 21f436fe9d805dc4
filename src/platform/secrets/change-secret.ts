import { setTimeout as pause } from 'node:timers/promises';
import type { Settings } from '../config/settings.js';
import { LISTEN } from '../database/broadcast.js';
import type { Database, Transaction } from '../database/database.js';
import { OperatorError } from '../errors/operator-error.js';
import { newSecret } from './bearer-secrets.js';
import { dropFact, readFact, writeFact } from './instance-facts.js';
import { Keyring, type PreviousSecret } from './keyring.js';
import { findSecret, keyringOf, requireSecret } from './open-keyring.js';
import type { Loss, SealedPlaces } from './sealed-place.js';
import { SecretFiles } from './secret-files.js';

const BATCH = 500;
/** The life of the longest link. */
export const KEPT_LINK_DAYS = 30;
/** For the connections of a process that has just ended. */
const LEAVING_MS = 1000;

/** `database` must be connected under another application name than servers are. */
export interface Installation {
  settings: Settings;
  database: Database;
  places: SealedPlaces;
}

/** Both are null with APP_SECRET. */
export interface SecretPaths {
  file: string | null;
  replaced: string | null;
}

export interface Rotation {
  /** False when the database had the given secret already, as on a second run. */
  rotated: boolean;
  /** How many values moved, by purpose. */
  resealed: Record<string, number>;
  /** Values that were damaged before, and are left as they are. */
  unreadable: number;
}

export function rotateSecret(
  installation: Installation,
  { given, keepLinks }: { given?: string; keepLinks: boolean },
): Promise<Rotation & SecretPaths> {
  const secret = given ?? newSecret('');
  const fresh = new Keyring(secret);
  return changeSecret(installation, secret, async (transaction, fingerprint) => {
    if (fingerprint === fresh.fingerprint) return { rotated: false, resealed: {}, unreadable: 0 };
    const older = requireSecret(installation.settings, fingerprint);
    await requireAlone(transaction);
    const counts = await reseal(transaction, installation.places, await keyringOf(transaction, older), fresh);
    const previous: PreviousSecret = {
      secret: older,
      linksUntil: keepLinks ? Date.now() + KEPT_LINK_DAYS * 86_400_000 : 0,
    };
    await writeFact(transaction, 'previous_secret', fresh.seal('previous secret', JSON.stringify(previous)));
    return { rotated: true, ...counts };
  });
}

/** Goes over to APP_SECRET, or else to a generated secret. Unless `confirmed`, it throws what would be lost. */
export function resetSecret(
  installation: Installation,
  confirmed: boolean,
): Promise<{ losses: Loss[] } & SecretPaths> {
  const { settings, places } = installation;
  const secret = settings.appSecret ?? newSecret('');
  return changeSecret(installation, secret, async (transaction, fingerprint) => {
    if (findSecret(settings, fingerprint) !== undefined)
      throw new OperatorError(
        'The secret is right, so nothing was reset. To replace it without loss, run "formhold secret rotate".',
      );
    const found = new SecretFiles(settings.dataDir).locate(fingerprint);
    if (found)
      throw new OperatorError(`The secret is not lost: it is in ${found}. Set APP_SECRET to its content.`);
    await requireAlone(transaction);
    const losses: Loss[] = [];
    for (const place of Object.values(places))
      losses.push(...(await place.forget(transaction, new Keyring(secret))));
    if (!confirmed) throw new UnconfirmedReset(losses);
    await dropFact(transaction, 'previous_secret');
    return { losses };
  });
}

export class UnconfirmedReset extends Error {
  constructor(readonly losses: Loss[]) {
    super('The reset was not confirmed.');
  }
}

/** One transaction changes the values and the fingerprint, and the new secret is on disk before it commits. */
async function changeSecret<Result>(
  { settings, database }: Installation,
  secret: string,
  work: (transaction: Transaction, fingerprint: string) => Promise<Result>,
): Promise<Result & SecretPaths> {
  const files = settings.appSecret === undefined ? new SecretFiles(settings.dataDir) : undefined;
  const { fingerprint } = new Keyring(secret);
  const result = await database.transaction(async (transaction) => {
    // A server or a backup that starts meanwhile waits for these.
    await transaction.lock('migrations');
    await transaction.lock('secret');
    const before = await readFact(transaction, 'secret_fingerprint');
    if (before === undefined)
      throw new OperatorError('This database has no secret yet. "formhold serve" gives it one.');
    files?.settle(before);
    const outcome = await work(transaction, before);
    await writeFact(transaction, 'secret_fingerprint', fingerprint);
    if (files && files.read() !== secret) files.stage(secret);
    return outcome;
  });
  return { ...result, file: files?.path ?? null, replaced: files?.settle(fingerprint) ?? null };
}

async function requireAlone(transaction: Transaction): Promise<void> {
  const deadline = Date.now() + LEAVING_MS;
  for (;;) {
    await transaction.rows('SELECT pg_stat_clear_snapshot()');
    // A server whose DATABASE_URL gives it another name is known by its listening.
    const other = await transaction.first(
      `SELECT FROM pg_stat_activity
       WHERE datname = current_database() AND (application_name = 'formhold' OR query = $1) LIMIT 1`,
      [LISTEN],
    );
    if (!other) return;
    if (Date.now() > deadline)
      throw new OperatorError(
        'A Formhold server or command is using the database, so nothing was changed. Stop every node, then run this again.',
      );
    await pause(100);
  }
}

async function reseal(
  transaction: Transaction,
  places: SealedPlaces,
  older: Keyring,
  fresh: Keyring,
): Promise<Omit<Rotation, 'rotated'>> {
  const resealed: Record<string, number> = {};
  let unreadable = 0;
  for (const purpose of Object.keys(places) as (keyof SealedPlaces)[]) {
    let count = 0;
    await transaction.rows(`DECLARE sealed_values NO SCROLL CURSOR FOR ${places[purpose].read} FOR UPDATE`);
    for (;;) {
      const rows = await transaction.rows<{ id: string; sealed: string }>(
        `FETCH ${BATCH} FROM sealed_values`,
      );
      if (rows.length === 0) break;
      const moved = new Map<string, string>();
      for (const { id, sealed } of rows) {
        try {
          moved.set(id, fresh.seal(purpose, older.unseal(purpose, sealed)));
        } catch {
          unreadable++;
        }
      }
      await transaction.rows(places[purpose].write, [[...moved.keys()], [...moved.values()]]);
      count += moved.size;
    }
    await transaction.rows('CLOSE sealed_values');
    resealed[purpose] = count;
  }
  return { resealed, unreadable };
}
