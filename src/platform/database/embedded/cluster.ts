import fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { OperatorError } from '../../errors/operator-error.js';
import { type Account, runAs } from './account.js';
import { prepareBinaries } from './binaries.js';
import { flushToDisk, readIfPresent, writePrivateFile } from './files.js';
import { HAS_PROC } from './processes.js';

const MAJOR_VERSION = '18';
export const SUPERUSER = 'postgres';

/**
 * How a program started inside the cluster folder names it. The child changes folder before it drops root, so
 * through /proc it reaches a cluster whose parent folders are closed to its account.
 */
export function pathFromInside(clusterDir: string): string {
  return HAS_PROC ? '/proc/self/cwd' : clusterDir;
}

/** False when the folder is missing or empty. Throws when it holds anything but a cluster we can run. */
export function clusterExists(clusterDir: string): boolean {
  const version = readIfPresent(join(clusterDir, 'PG_VERSION'))?.trim();
  if (version === MAJOR_VERSION) return true;
  if (version) {
    throw new OperatorError(
      `${clusterDir} was made by PostgreSQL ${version}, and this release bundles PostgreSQL ${MAJOR_VERSION}. ` +
        `Convert it with pg_upgrade, or serve it with PostgreSQL ${version} and set DATABASE_URL.`,
    );
  }
  if (!fs.existsSync(clusterDir) || fs.readdirSync(clusterDir).length === 0) return false;
  throw new OperatorError(
    `${clusterDir} is not empty but names no version in PG_VERSION. Restore it from a backup, or move it away.`,
  );
}

/** Builds the cluster beside its place and renames it, so that it is either whole or absent. */
export async function createCluster(clusterDir: string, account: Account): Promise<void> {
  const binDir = await prepareBinaries(account);
  const draft = fs.mkdtempSync(`${clusterDir}.init-`);
  try {
    if (account) fs.chownSync(draft, account.uid, account.gid);
    const options = [
      `--pgdata=${pathFromInside(draft)}`,
      `--username=${SUPERUSER}`,
      '--encoding=UTF8',
      '--locale=C',
      '--locale-provider=builtin',
      '--builtin-locale=C.UTF-8',
      // initdb accepts scram-sha-256 only along with a password, which is set later.
      '--auth=reject',
    ];
    const problem = await runAs(account, [join(binDir, 'initdb'), ...options], { cwd: draft });
    if (problem) throw new OperatorError(`Could not create a database in ${clusterDir}:\n${problem}`);
    writePrivateFile(join(draft, 'pg_hba.conf'), 'host all,replication all 127.0.0.1/32 scram-sha-256\n');
    fs.renameSync(draft, clusterDir);
    flushToDisk(dirname(clusterDir));
  } finally {
    fs.rmSync(draft, { recursive: true, force: true });
  }
}

export function removeAbandonedDrafts(clusterDir: string): void {
  const drafts = fs.readdirSync(dirname(clusterDir)).filter((name) => /\.init-\w{6}$/.test(name));
  for (const name of drafts.filter((draft) => draft.startsWith(`${basename(clusterDir)}.init-`))) {
    try {
      fs.rmSync(join(dirname(clusterDir), name), { recursive: true, force: true });
    } catch {
      // An orphaned initdb is still writing there; the next start removes the rest.
    }
  }
}

/** A cluster restored from a backup often belongs to root or is open to others. PostgreSQL refuses both. */
export function secureCluster(clusterDir: string, account: Account): void {
  const { uid, mode } = fs.statSync(clusterDir);
  if (mode & 0o077) fs.chmodSync(clusterDir, 0o700);
  if (account && uid === 0) changeOwner(fs.realpathSync(clusterDir), account);
}

/** The folder itself comes last, so an interrupted change is taken up again. */
function changeOwner(dir: string, account: NonNullable<Account>): void {
  for (const entry of fs.readdirSync(dir, { withFileTypes: true })) {
    if (entry.isDirectory()) changeOwner(join(dir, entry.name), account);
    else fs.lchownSync(join(dir, entry.name), account.uid, account.gid);
  }
  fs.lchownSync(dir, account.uid, account.gid);
}
