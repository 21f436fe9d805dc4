import { existsSync } from 'node:fs';
import { rm, statfs, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { Readable } from 'node:stream';
import { storageKeyOf } from '../files/file-store.js';
import type { S3Settings } from '../platform/config/service-settings.js';
import type { Settings } from '../platform/config/settings.js';
import type { Database } from '../platform/database/database.js';
import { newId } from '../platform/ids.js';
import { readFact } from '../platform/secrets/instance-facts.js';
import { openStorage } from '../platform/storage/open-storage.js';
import { UNSHARED_FILES } from '../platform/storage/storage-mark.js';
import { codeOf, fault, type Finding, fine, remark } from './finding.js';

const LEAST_FREE_MB = 200;
const LOW_FREE_MB = 2000;
const SAMPLED_FILES = 10;
const PROBE = Buffer.from('A test by formhold doctor.\n');

const nearestExisting = (path: string): string => (existsSync(path) ? path : nearestExisting(dirname(path)));

/** The database and the files may each be on a mount of their own. */
export async function checkDisk({ dataDir, databaseUrl }: Settings): Promise<Finding> {
  const folders = ['.', 'postgres', 'files'].map((name) => nearestExisting(join(dataDir, name)));
  const disks = await Promise.all(
    folders.map(async (folder) => {
      const { bavail, bsize } = await statfs(folder);
      return { folder, freeMb: Math.floor((bavail * bsize) / 1e6) };
    }),
  );
  const { folder, freeMb } = disks.reduce((least, disk) => (disk.freeMb < least.freeMb ? disk : least));
  const found = `${freeMb} MB are free in ${folder}.${databaseUrl ? " The database's own disk cannot be seen from here." : ''}`;
  if (freeMb >= LOW_FREE_MB) return fine(found);
  const level = freeMb < LEAST_FREE_MB ? fault : remark;
  return level(`${found} Posts are refused once it is full. Free some space, or enlarge the disk.`);
}

export function checkStorage({ s3, dataDir }: Settings): Promise<Finding> {
  return s3 ? checkBucket(s3) : checkFolder(join(dataDir, 'files'));
}

/** It makes no folder: the path may be mistyped, and one made by root would be closed to the server. */
async function checkFolder(folder: string): Promise<Finding> {
  const existing = nearestExisting(join(folder, 'uploads'));
  const probe = join(existing, `.${newId('doctor')}`);
  try {
    await writeFile(probe, PROBE, { flush: true }).finally(() => rm(probe, { force: true }));
    return fine(`Files can be written to ${folder}.`);
  } catch (error) {
    return fault(
      `Files cannot be written to ${existing} (${codeOf(error)}). It must be a folder with free space that the server's user owns.`,
    );
  }
}

async function checkBucket(settings: S3Settings): Promise<Finding> {
  const { S3Storage } = await import('../platform/storage/s3-storage.js');
  const storage = new S3Storage(settings);
  const key = newId('doctor');
  try {
    await storage.put(key, Readable.from([PROBE]));
    const isKept = await storage.has(key).finally(() => storage.delete(key));
    if (!isKept)
      return fault('The bucket took a file but does not have it. Check S3_ENDPOINT and S3_BUCKET.');
    const found = `The bucket ${settings.bucket} stores, reads and deletes files.`;
    const versioning = await storage.versioning();
    if (versioning === 'Off') return fine(found);
    const state = versioning
      ? `Its versioning is ${versioning.toLowerCase()}`
      : 'It does not say whether it is versioned';
    return remark(
      `${found} ${state}. A versioned bucket only hides a deleted file, so erasure and retention leave its content. ` +
        'Use a bucket without versioning, or a lifecycle rule that expires noncurrent versions.',
    );
  } catch (error) {
    return fault(
      `The bucket cannot be used (${codeOf(error)}). Check S3_ENDPOINT, S3_REGION and S3_BUCKET, ` +
        'and that the key is right and may put, get and delete objects.',
    );
  } finally {
    storage.onApplicationShutdown();
  }
}

/** A copied folder has the mark too, so the newest uploads are looked for as well. */
export async function checkSharedFiles(database: Database, settings: Settings): Promise<Finding> {
  const storage = await openStorage(settings);
  const mark = await readFact(database, 'storage_mark');
  if (mark !== undefined && !(await storage.hasMark(mark))) return fault(`${UNSHARED_FILES}.`);
  const newest = await database.rows<{ id: string }>(
    `SELECT id FROM stored_files WHERE submission_id IS NOT NULL ORDER BY id DESC LIMIT ${SAMPLED_FILES}`,
  );
  const absent: string[] = [];
  for (const { id } of newest) if (!(await storage.has(storageKeyOf(id)))) absent.push(id);
  // One may have been deleted meanwhile.
  const missing = await database.rows<{ id: string }>('SELECT id FROM stored_files WHERE id = ANY($1)', [
    absent,
  ]);
  return missing.length === 0
    ? fine("This node sees its database's files.")
    : fault(
        `Of the ${newest.length} newest uploads, this node lacks ${missing.length}, such as ${storageKeyOf(missing[0]!.id)}. ` +
          'Fetch them from the node that took them, or from a backup, and give every node the same storage.',
      );
}
