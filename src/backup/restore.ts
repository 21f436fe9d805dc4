import { stat } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import type pg from 'pg';
import copyStreams from 'pg-copy-streams';
import type { Settings } from '../platform/config/settings.js';
import { type DataModel, openDatabase } from '../platform/database/open-database.js';
import { OperatorError } from '../platform/errors/operator-error.js';
import { openStorage } from '../platform/storage/open-storage.js';
import { markContent } from '../platform/storage/storage.js';
import { damaged, type Manifest, readArchive } from './archive.js';
import { checkAppSecret, type PlacedSecret, placeSecret } from './instance-secret.js';
import { ObjectLoader } from './object-loader.js';
import { copyTarget, listTables, MIGRATIONS_LOCK, namesFrom, quoted, withSession } from './session.js';
import type { Tally } from './tally.js';
import { clearUnused, migrateTo, migrationsNamed, suspendRules } from './target-database.js';

export interface Restored {
  createdAt: string;
  secret: PlacedSecret;
  skippedTables: string[];
}

export async function restore(
  settings: Settings,
  model: DataModel,
  path: string,
  tally: Tally,
): Promise<Restored> {
  const manifest = await verify(path, tally);
  const migrations = migrationsNamed(manifest.migrations, model.migrations, 'The backup');
  checkAppSecret(settings, manifest.secret);

  return withSession(settings, async (client, url, log) => {
    const objects = new ObjectLoader(await openStorage(settings));
    let secret: PlacedSecret | undefined;
    let skippedTables: string[];
    try {
      // A server that starts meanwhile waits for this lock.
      await client.query(`BEGIN; SELECT pg_advisory_xact_lock(${MIGRATIONS_LOCK})`);
      await clearUnused(client, model.migrations);
      await migrateTo(client, migrations);
      skippedTables = await load(client, objects, path, manifest, tally);
      await markStorage(client, objects);
      secret = await placeSecret(settings, manifest.secret);
    } catch (error) {
      await objects
        .undo()
        .catch(() => log.warn('Some restored files could not be removed; a retry overwrites them'));
      throw error;
    } finally {
      await objects.close();
    }
    await client.query('COMMIT').catch(async (error: unknown) => {
      // Without an answer the commit may have happened, and then the files and the secret are needed.
      if (error instanceof Error && 'severity' in error && error.severity === 'ERROR') await secret.undo?.();
      throw error;
    });

    tally.step = 'Migrating and analysing';
    await (await openDatabase(url, model, log)).close();
    await client.query(`ANALYZE ${quoted((await listTables(client)).map(({ name }) => name))}`);
    return { createdAt: manifest.created_at, secret, skippedTables };
  });
}

/** The files are now in this storage, so it gets the mark that the restored database looks for. */
async function markStorage(client: pg.Client, objects: ObjectLoader): Promise<void> {
  const [mark] = await namesFrom(client, `SELECT value FROM instance_facts WHERE name = 'storage_mark'`);
  if (mark) await objects.put(mark, markContent());
}

/** Reads the whole file before anything is changed. */
async function verify(path: string, tally: Tally): Promise<Manifest> {
  if (!(await stat(path)).isFile()) throw new OperatorError(`${path} is not a regular file.`);
  tally.step = 'Checking';
  let manifest: Manifest | undefined;
  for await (const { header } of readArchive(path, (count) => (tally.bytes += count)))
    if (header.type === 'manifest') manifest = header;
  if (!manifest) throw damaged();
  return manifest;
}

/** Returns the tables of the backup that no migration makes. */
async function load(
  client: pg.Client,
  objects: ObjectLoader,
  path: string,
  manifest: Manifest,
  tally: Tally,
): Promise<string[]> {
  const awaited = new Set(
    (await listTables(client)).map(({ name }) => name).filter((name) => name !== 'migrations'),
  );
  const resumeRules = await suspendRules(client, [...awaited]);
  const skipped: string[] = [];
  [tally.step, tally.bytes] = ['Loading', 0];
  for await (const { header, content } of readArchive(path, (count) => (tally.bytes += count))) {
    if (header.type === 'manifest' && JSON.stringify(header) !== JSON.stringify(manifest))
      throw new OperatorError(`${path} changed while it was being read.`);
    if (header.type === 'object') await objects.put(header.key, content);
    if (header.type === 'sequence')
      await client.query('SELECT setval(to_regclass($1), $2)', [quoted([header.name]), header.value]);
    if (header.type === 'table') {
      if (!awaited.delete(header.name)) {
        skipped.push(header.name);
        continue;
      }
      const copy = client.query(copyStreams.from(`COPY ${copyTarget(header)} FROM STDIN`));
      await pipeline(content, copy);
      tally.rows += copy.rowCount;
    }
    tally.count(header);
  }
  if (awaited.size > 0) throw new OperatorError(`The backup lacks these tables: ${[...awaited].join(', ')}.`);
  tally.step = 'Checking references';
  await resumeRules();
  return skipped;
}
