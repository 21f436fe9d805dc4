import { spawn, spawnSync, type SpawnOptions } from 'node:child_process';
import fs from 'node:fs';
import { OperatorError } from '../../errors/operator-error.js';

/** Who PostgreSQL runs as. Undefined stands for the current user, who is then not root. */
export type Account = { uid: number; gid: number } | undefined;

const ACCOUNT_NAMES = ['formhold', 'postgres', 'nobody'];

export function chooseAccount(clusterDir: string): Account {
  const owner = fs.statSync(clusterDir, { throwIfNoEntry: false });
  if (process.getuid?.() !== 0) {
    if (!owner || owner.uid === process.getuid?.()) return undefined;
    throw new OperatorError(
      `${clusterDir} belongs to user ${owner.uid}. Run as that user or as root, or change the folder's owner.`,
    );
  }
  if (owner && owner.uid !== 0) return { uid: owner.uid, gid: owner.gid || owner.uid };
  for (const name of ACCOUNT_NAMES) {
    const uid = lookUpId('-u', name);
    if (uid) return { uid, gid: lookUpId('-g', name) || uid };
  }
  throw new OperatorError(
    'PostgreSQL does not run as root. Create an account named "formhold", or start as an ordinary user.',
  );
}

function lookUpId(flag: '-u' | '-g', name: string): number {
  const { stdout, status } = spawnSync('id', [flag, name], { encoding: 'utf8', env: environment() });
  return status === 0 ? Number(stdout) >>> 0 : 0;
}

/** Our own environment holds secrets, and PG* variables in it would redirect the programs. */
function environment(): NodeJS.ProcessEnv {
  const { PATH, LD_LIBRARY_PATH } = process.env;
  return { PATH: `/usr/bin:/bin${PATH ? `:${PATH}` : ''}`, LD_LIBRARY_PATH, LC_ALL: 'C', TZ: 'UTC' };
}

export function spawnOptions(account: Account, cwd: string): SpawnOptions {
  return { ...account, cwd, env: environment() };
}

/** Runs a program to its end. Resolves to what went wrong, or to undefined when it succeeded. */
export function runAs(
  account: Account,
  [program, ...args]: [string, ...string[]],
  { cwd = '/', input = '' } = {},
): Promise<string | undefined> {
  return new Promise<string | undefined>((resolve, reject) => {
    const child = spawn(program, args, { ...spawnOptions(account, cwd), stdio: ['pipe', 'ignore', 'pipe'] });
    let errors = '';
    child.on('error', reject);
    child.on('close', (code, signal) =>
      resolve(code === 0 ? undefined : errors.trim() || `${program} ended with ${code ?? signal}`),
    );
    child.stderr?.on('data', (chunk: Buffer) => (errors = (errors + chunk.toString()).slice(-4000)));
    // A program that exits without reading its input is reported by its exit code.
    child.stdin?.on('error', () => {}).end(input);
  }).catch((error: Error) => `${program}: ${error.message}`);
}
