import { existsSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import type pg from 'pg';
import copyStreams from 'pg-copy-streams';
import { storageKeyOf } from '../files/file-store.js';
import type { Settings } from '../platform/config/settings.js';
import { connect } from '../platform/database/open-database.js';
import { OperatorError } from '../platform/errors/operator-error.js';
import { VERSION } from '../platform/package-files.js';
import { findSecret } from '../platform/secrets/open-keyring.js';
import { openStorage } from '../platform/storage/open-storage.js';
import { encode, type Entry, type Manifest } from './archive.js';
import { writePrivateFile } from './private-file.js';
import {
  copyTarget,
  listTables,
  MIGRATIONS_LOCK,
  namesFrom,
  quoted,
  type Table,
  withSession,
} from './session.js';
import type { Tally } from './tally.js';

/** The tables that own stored objects. An upload that no submission has claimed yet is not data. */
const OBJECT_OWNERS: Record<string, { key: string; where: string }> = {
  stored_files: { key: `'${storageKeyOf('')}' || id`, where: 'submission_id IS NOT NULL' },
  stored_exports: { key: 'object_key', where: `status = 'ready' AND object_key IS NOT NULL` },
};

const noDatabase = (): OperatorError =>
  new OperatorError('There is no Formhold database to back up. Check DATA_DIR and DATABASE_URL.');

export async function backUp(
  settings: Settings,
  path: string,
  replace: boolean,
  tally: Tally,
): Promise<void> {
  if (!settings.databaseUrl && !existsSync(join(settings.dataDir, 'postgres'))) throw noDatabase();
  await withSession(settings, (client, url) =>
    writePrivateFile(path, replace, async (file) => {
      const tables = await openSnapshot(client);
      const manifest = await describe(client, settings);
      async function* entries(): AsyncIterable<Entry> {
        yield { header: manifest };
        // Objects first: unlike rows, they can be deleted from under the snapshot.
        tally.step = 'Copying files';
        yield* objects(client, url, settings, tables);
        tally.step = 'Copying tables';
        yield* rows(client, tables, tally);
        yield { header: { type: 'end' } };
      }
      async function* counted(): AsyncIterable<Entry> {
        for await (const entry of entries()) {
          tally.count(entry.header);
          yield entry;
        }
      }
      async function* measured(chunks: AsyncIterable<Buffer>): AsyncIterable<Buffer> {
        for await (const chunk of chunks) {
          tally.bytes += chunk.length;
          yield chunk;
        }
      }
      await pipeline(encode(counted()), createGzip({ level: 1 }), (zipped) =>
        writeFile(file, measured(zipped as AsyncIterable<Buffer>)),
      );
    }),
  );
}

/** No migration runs while the snapshot is taken, and the table locks then hold off any that would rewrite one. */
async function openSnapshot(client: pg.Client): Promise<Table[]> {
  await client.query(`SELECT pg_advisory_lock(${MIGRATIONS_LOCK})`);
  await client.query('BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY');
  const tables = await listTables(client);
  const names = tables.map(({ name }) => name);
  if (!names.includes('instance_facts')) throw noDatabase();
  await client.query(
    `LOCK ${quoted(names)} IN ACCESS SHARE MODE; SELECT pg_advisory_unlock(${MIGRATIONS_LOCK})`,
  );
  return tables.filter(({ name }) => name !== 'migrations');
}

async function describe(client: pg.Client, settings: Settings): Promise<Manifest> {
  const [fingerprint] = await namesFrom(
    client,
    `SELECT value FROM instance_facts WHERE name = 'secret_fingerprint'`,
  );
  const secret = fingerprint && findSecret(settings, fingerprint);
  if (!secret)
    throw new OperatorError(
      "The secret is missing or does not match this database. Use the server's APP_SECRET or DATA_DIR.",
    );
  const migrations = await namesFrom(client, 'SELECT name FROM migrations ORDER BY id');
  return { type: 'manifest', release: VERSION, created_at: new Date().toISOString(), migrations, secret };
}

async function* objects(
  client: pg.Client,
  url: string,
  settings: Settings,
  tables: Table[],
): AsyncIterable<Entry> {
  const storage = await openStorage(settings);
  // Outside the snapshot, to tell a file that was deleted meanwhile from one that the storage has lost.
  let present: pg.Client | undefined;
  try {
    for (const [table, owner] of Object.entries(OBJECT_OWNERS)) {
      if (!tables.some(({ name }) => name === table)) continue;
      const select = `SELECT id, ${owner.key} AS key FROM ${table} WHERE ${owner.where}`;
      await client.query(`DECLARE objects NO SCROLL CURSOR FOR ${select}`);
      for (;;) {
        const batch = await client.query<{ id: string; key: string }>('FETCH 1000 FROM objects');
        if (batch.rows.length === 0) break;
        for (const { id, key } of batch.rows) {
          const content = await storage.get(key);
          if (content) yield { header: { type: 'object', key }, content };
          else {
            present ??= await connect({ connectionString: url, connectionTimeoutMillis: 5000 });
            const { rowCount } = await present.query(`${select} AND id = $1`, [id]);
            yield { header: { type: 'missing', key, deleted: rowCount === 0 } };
          }
        }
      }
      await client.query('CLOSE objects');
    }
  } finally {
    await present?.end();
  }
}

async function* rows(client: pg.Client, tables: Table[], tally: Tally): AsyncIterable<Entry> {
  for (const table of tables) {
    const content = client.query(copyStreams.to(`COPY ${copyTarget(table)} TO STDOUT`));
    // An early error is thrown when the stream is read; unheard until then, it would end the process.
    content.on('error', () => undefined);
    yield { header: { type: 'table', ...table }, content };
    tally.rows += content.rowCount;
  }
  const sequences = await client.query<{ name: string; value: string }>(
    `SELECT sequencename AS name, last_value::text AS value FROM pg_sequences
     WHERE schemaname = current_schema() AND last_value IS NOT NULL AND sequencename <> 'migrations_id_seq'`,
  );
  for (const sequence of sequences.rows) yield { header: { type: 'sequence', ...sequence } };
}
