import { resolve } from 'node:path';
import { FORMAT_VERSION } from '../backup/archive.js';
import { backUp } from '../backup/back-up.js';
import { restore } from '../backup/restore.js';
import { Tally } from '../backup/tally.js';
import { DATA_MODEL } from '../entities.js';
import { readEnvironment, Settings } from '../platform/config/settings.js';
import type { Outcome } from './output.js';

export async function backUpTo(path: string, force: boolean): Promise<Outcome> {
  const [file, tally] = [resolve(path), new Tally()];
  await withProgress(tally, backUp(new Settings(readEnvironment()), file, force, tally));
  return {
    json: { file, format: FORMAT_VERSION, size_bytes: tally.bytes, ...totals(tally) },
    text: `Wrote ${contents(tally)} to ${file} (${megabytes(tally)}).\nIt holds the secret and is not encrypted: keep it private.`,
  };
}

export async function restoreFrom(path: string): Promise<Outcome> {
  const [file, tally, settings] = [resolve(path), new Tally(), new Settings(readEnvironment())];
  const { createdAt, secret, skippedTables } = await withProgress(
    tally,
    restore(settings, DATA_MODEL, file, tally),
  );
  const lines = [
    `Restored ${contents(tally)} from the backup of ${createdAt}.`,
    secret.file ? `The secret is in ${secret.file}.` : "APP_SECRET is the backup's secret.",
    secret.replaced && `The one that was there is now ${secret.replaced}.`,
    skippedTables.length > 0 &&
      `These tables are not Formhold's, and were left out: ${skippedTables.join(', ')}.`,
    settings.databaseUrl &&
      'For a cluster, give every node that secret as APP_SECRET, and the same DATABASE_URL, REDIS_URL, PUBLIC_URL and S3 settings.',
    settings.databaseUrl &&
      !settings.s3 &&
      'The files went to DATA_DIR, which other machines cannot read. For a cluster, restore with the S3 settings.',
    'Waiting mail and webhooks are sent once a server starts, so stop the old one first.',
  ];
  return {
    json: {
      file,
      created_at: createdAt,
      ...totals(tally),
      skipped_tables: skippedTables,
      secret_file: secret.file,
      replaced_secret_file: secret.replaced,
    },
    text: lines.filter(Boolean).join('\n'),
  };
}

const megabytes = ({ bytes }: Tally): string => `${(bytes / 1e6).toFixed(1)} MB`;
const contents = ({ rows, files }: Tally): string =>
  `${rows} row${rows === 1 ? '' : 's'} and ${files} file${files === 1 ? '' : 's'}`;

function totals({ tables, rows, files, missingCount, missing }: Tally): object {
  return { tables, rows, files, missing_count: missingCount, missing };
}

async function withProgress<Result>(tally: Tally, work: Promise<Result>): Promise<Result> {
  const show = (line: string): boolean => process.stderr.write(`\r\x1b[K${line}`);
  const timer = process.stderr.isTTY
    ? setInterval(() => show(`${tally.step}: ${megabytes(tally)}`), 200)
    : undefined;
  const result = await work.finally(() => {
    clearInterval(timer);
    if (timer) show('');
  });
  if (tally.missingCount > 0) {
    console.error(`Warning: the backup has records of files that it does not hold (${tally.missingCount}):`);
    for (const { key, deleted } of tally.missing)
      console.error(`  ${key}  ${deleted ? 'deleted while the backup ran' : 'absent from the storage'}`);
  }
  return result;
}
