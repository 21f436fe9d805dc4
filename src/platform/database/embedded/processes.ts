import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { hostname } from 'node:os';
import { errorCode, readIfPresent } from './files.js';

export const HAS_PROC = process.platform === 'linux';

export function shortHash(text: string): string {
  return createHash('sha256').update(text).digest('hex').slice(0, 16);
}

function ps(...args: string[]): string {
  const result = spawnSync('/bin/ps', args, { encoding: 'utf8', env: { LC_ALL: 'C', TZ: 'UTC' } });
  if (result.error) throw result.error;
  return result.stdout.trim();
}

function readProc(pid: number, file: string): string {
  try {
    return readIfPresent(`/proc/${pid}/${file}`) ?? '';
  } catch (error) {
    // A /proc mounted with hidepid shuts us out of other people's processes.
    if (errorCode(error) === 'EACCES' || errorCode(error) === 'EPERM') return '';
    throw error;
  }
}

/** Empty for a process that is gone or a zombie. */
export function commandLine(pid: number): string {
  if (HAS_PROC) return readProc(pid, 'cmdline').replaceAll('\0', ' ');
  return startMark(pid) ? ps('-ww', '-o', 'command=', '-p', String(pid)) : '';
}

/** Tells a process from a later one with the same id. Undefined for one that is gone or a zombie. */
export function startMark(pid: number): string | undefined {
  if (!HAS_PROC) {
    const [state, ...started] = ps('-o', 'state=,lstart=', '-p', String(pid)).split(/\s+/);
    return !state || state.startsWith('Z') ? undefined : shortHash(started.join(' '));
  }
  const stat = readProc(pid, 'stat');
  const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
  return fields[0] === 'Z' || fields[0] === 'X' ? undefined : fields[19];
}

export function findProcesses(matches: (command: string) => boolean): number[] {
  if (HAS_PROC) {
    const pids = fs.readdirSync('/proc').map(Number).filter(Number.isInteger);
    return pids.filter((pid) => matches(commandLine(pid)));
  }
  const rows = ps('-axww', '-o', 'pid=,command=').split('\n');
  return rows.filter((row) => matches(row.replace(/^\s*\d+\s+/, ''))).map((row) => parseInt(row, 10));
}

/** Names the space in which process ids mean something: this boot of this machine, and this container. */
export function processSpace(): string {
  if (!HAS_PROC) return shortHash(hostname());
  const namespace = fs.existsSync('/proc/self/ns/pid') ? fs.readlinkSync('/proc/self/ns/pid') : hostname();
  return shortHash(`${readIfPresent('/proc/sys/kernel/random/boot_id')} ${namespace}`);
}

export function sendSignal(pid: number, signal: NodeJS.Signals): void {
  try {
    process.kill(pid, signal);
  } catch (error) {
    if (errorCode(error) !== 'ESRCH') throw error;
  }
}
