import { spawn } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { OperatorError } from '../../errors/operator-error.js';
import { type Account, chooseAccount, runAs, spawnOptions } from './account.js';
import { prepareBinaries } from './binaries.js';
import { pathFromInside, secureCluster, SUPERUSER } from './cluster.js';
import { readIfPresent } from './files.js';
import { commandLine, findProcesses, sendSignal, shortHash, startMark } from './processes.js';
import type { ServerLog } from './server-log.js';
import { settingArguments } from './settings.js';

const START_TIMEOUT_MS = 300_000;
const STOP_TIMEOUT_MS = 60_000;
const KILL_TIMEOUT_MS = 10_000;

interface PidFile {
  pid: number;
  port: number;
  status: string;
}

function folderIdentity(path: string): string {
  const { dev, ino } = fs.statSync(path, { bigint: true });
  return shortHash(`${dev} ${ino}`);
}

async function waitUntil(isDone: () => boolean, timeoutMs: number): Promise<boolean> {
  const deadline = performance.now() + timeoutMs;
  while (!isDone()) {
    if (performance.now() > deadline) return false;
    await sleep(10);
  }
  return true;
}

/** The PostgreSQL processes of one existing cluster. Starting and stopping need the data folder's lock. */
export class Postmaster {
  /** Shows in the title of each process, which tells ours from a reused id and from a copied folder's. */
  private readonly name: string;
  private readonly pidFile: string;

  constructor(
    private readonly clusterDir: string,
    private readonly log: ServerLog,
  ) {
    this.name = `formhold-${folderIdentity(clusterDir)}`;
    this.pidFile = join(clusterDir, 'postmaster.pid');
  }

  /** The port it serves, or undefined when it is absent, starting or stopping. */
  readyPort(): number | undefined {
    const running = this.running();
    return running?.status === 'ready' ? running.port : undefined;
  }

  /** Like readyPort, but waits out a start that another process began. */
  async settledPort(): Promise<number | undefined> {
    const isStarting = (): boolean => ['', 'starting'].includes(this.running()?.status ?? 'absent');
    if (!(await waitUntil(() => !isStarting(), START_TIMEOUT_MS))) throw this.startFailure(0);
    return this.readyPort();
  }

  async start(port: number): Promise<void> {
    const { account, program } = await this.prepare();
    this.log.trim();
    const logOffset = this.log.size();
    const child = this.log.use((descriptor) =>
      spawn(program, this.arguments({ port: String(port) }), {
        ...spawnOptions(account, this.clusterDir),
        // Ctrl-C goes to our process group, and the database must outlast the requests being drained.
        detached: true,
        stdio: ['ignore', descriptor, descriptor],
      }),
    );
    let ending: string | undefined;
    child.on('error', (error) => (ending = error.message));
    child.on('exit', (code, signal) => (ending = `It ended with ${code ?? signal}.`));
    child.unref();
    await waitUntil(() => ending !== undefined || this.readyPort() === port, START_TIMEOUT_MS);
    if (this.readyPort() !== port) throw this.startFailure(logOffset, ending);
  }

  /** Uses single-user mode, which needs no earlier password and opens no port. */
  async setPassword(hexPassword: string): Promise<void> {
    const { account, program } = await this.prepare();
    const problem = await runAs(
      account,
      [program, '--single', ...this.arguments({ exit_on_error: 'on' }), 'postgres'],
      { cwd: this.clusterDir, input: `ALTER ROLE ${SUPERUSER} PASSWORD '${hexPassword}'\n` },
    );
    if (problem) throw new OperatorError(`Could not set the password of ${this.clusterDir}:\n${problem}`);
  }

  /** A fast shutdown. What outlasts it is killed, as are backends whose postmaster died. */
  async stop(): Promise<void> {
    const running = this.running();
    if (running) {
      sendSignal(running.pid, 'SIGINT');
      await waitUntil(() => !this.isOurs(commandLine(running.pid)), STOP_TIMEOUT_MS);
    }
    // A dying process loses its title before its shared memory, so those once seen are followed by id.
    const seen = new Map<number, string | undefined>();
    const allGone = await waitUntil(() => {
      for (const pid of findProcesses((command) => this.isOurs(command))) {
        seen.set(pid, startMark(pid));
        sendSignal(pid, 'SIGKILL');
      }
      return [...seen].every(([pid, mark]) => !mark || startMark(pid) !== mark);
    }, KILL_TIMEOUT_MS);
    if (!allGone) throw new OperatorError(`The PostgreSQL processes titled ${this.name} do not stop.`);
  }

  private async prepare(): Promise<{ account: Account; program: string }> {
    const account = chooseAccount(this.clusterDir);
    const program = join(await prepareBinaries(account), 'postgres');
    this.refuseForeignServer();
    await this.stop();
    // PostgreSQL would take a zombie or a reused id in this file for a running server.
    fs.rmSync(this.pidFile, { force: true });
    secureCluster(this.clusterDir, account);
    return { account, program };
  }

  /** Removing the pid file of a server that was started by hand would let two write to one cluster. */
  private refuseForeignServer(): void {
    const pid = this.readPidFile()?.pid;
    const command = pid ? commandLine(pid) : '';
    if (!/(^|\/)(postgres|postmaster)( |$)/.test(command) || this.isOurs(command)) return;
    try {
      if (folderIdentity(`/proc/${pid}/cwd`) !== folderIdentity(this.clusterDir)) return;
    } catch {
      // Its folder is hidden from us, so it counts as foreign unless its title names another cluster.
      if (command.includes(' cluster_name=formhold-')) return;
    }
    throw new OperatorError(
      `${this.pidFile} names process ${pid}, a PostgreSQL that Formhold did not start. Stop it first.`,
    );
  }

  private arguments(extra: Record<string, string>): string[] {
    return [
      '-D',
      pathFromInside(this.clusterDir),
      ...settingArguments({ cluster_name: this.name, ...extra }),
    ];
  }

  private isOurs(command: string): boolean {
    if (command.startsWith(`postgres: ${this.name}: `)) return true;
    return command.includes('/bin/postgres -') && command.includes(` -c cluster_name=${this.name} `);
  }

  private running(): PidFile | undefined {
    const file = this.readPidFile();
    return file && this.isOurs(commandLine(file.pid)) ? file : undefined;
  }

  private readPidFile(): PidFile | undefined {
    const lines = readIfPresent(this.pidFile)?.split('\n') ?? [];
    // Single-user mode writes its id negated.
    const pid = Math.abs(Number(lines[0]));
    if (!Number.isInteger(pid) || pid === 0) return undefined;
    return { pid, port: Number(lines[3]), status: lines[7]?.trim() ?? '' };
  }

  private startFailure(logOffset: number, reason = 'It was not ready in time.'): OperatorError {
    return new OperatorError(
      `PostgreSQL did not start in ${this.clusterDir}. ${reason}\n${this.log.tail(logOffset)}`,
    );
  }
}
