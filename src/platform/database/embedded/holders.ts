import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { OperatorError } from '../../errors/operator-error.js';
import { handToFolderOwner } from './files.js';
import { processSpace, startMark } from './processes.js';

const HEARTBEAT_EXPIRY_MS = 4000;

interface Holder {
  path: string;
  space: string;
  pid: number;
  mark: string;
  port: number;
}

/** Who uses the database: an empty file each. All facts are in its name, so none is ever half written. */
export class Holders {
  private readonly space = processSpace();

  constructor(private readonly dir: string) {}

  newEntry(port: number): string {
    const facts = [this.space, process.pid, startMark(process.pid), port, randomBytes(6).toString('hex')];
    return join(this.dir, facts.join('.'));
  }

  /** Writes the entry, or renews its heartbeat. */
  announce(entry: string): void {
    if (!fs.existsSync(this.dir)) {
      fs.mkdirSync(this.dir, { mode: 0o700 });
      handToFolderOwner(this.dir);
    }
    if (fs.existsSync(entry)) fs.lutimesSync(entry, new Date(), new Date());
    else fs.writeFileSync(entry, '', { mode: 0o600, flag: 'wx' });
  }

  remove(entry: string): void {
    fs.rmSync(entry, { force: true });
  }

  /** The living holders among the processes we can see. Entries of dead ones are removed. */
  living(): Holder[] {
    const local = this.all().filter(({ space }) => space === this.space);
    const dead = local.filter(({ pid, mark }) => startMark(pid) !== mark);
    for (const { path } of dead) this.remove(path);
    return local.filter((holder) => !dead.includes(holder));
  }

  /**
   * From here, a server in another container on the same volume looks just like a dead one, and a second server
   * would corrupt the cluster. Only its heartbeat tells them apart.
   */
  async refuseOtherContainers(): Promise<void> {
    for (const { path } of this.all().filter(({ space }) => space !== this.space)) {
      const lastBeat = (): number | undefined => fs.statSync(path, { throwIfNoEntry: false })?.mtimeMs;
      const first = lastBeat() ?? 0;
      const deadline = Math.min(first, Date.now()) + HEARTBEAT_EXPIRY_MS;
      while (lastBeat() === first && Date.now() < deadline) await sleep(100);
      if ((lastBeat() ?? first) !== first) {
        throw new OperatorError(
          `${dirname(this.dir)} is in use from another container or machine. ` +
            'Run the command there (docker exec), or stop that server first.',
        );
      }
      this.remove(path);
    }
  }

  private all(): Holder[] {
    return (fs.existsSync(this.dir) ? fs.readdirSync(this.dir) : []).flatMap((name) => {
      const [space, pid, mark, port] = name.split('.');
      if (!space || !mark || !port) return [];
      return [{ path: join(this.dir, name), space, pid: Number(pid), mark, port: Number(port) }];
    });
  }
}
