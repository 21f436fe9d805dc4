import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import { join, resolve } from 'node:path';
import { OperatorError } from '../../errors/operator-error.js';
import { chooseAccount } from './account.js';
import { clusterExists, createCluster, removeAbandonedDrafts } from './cluster.js';
import { connectionUrl, freePort, waitForLogin } from './connection.js';
import { errorCode, readIfPresent, writePrivateFile } from './files.js';
import { withFolderLock } from './folder-lock.js';
import { Holders } from './holders.js';
import { Postmaster } from './postmaster.js';
import { ServerLog } from './server-log.js';
import { startWatchdog } from './watchdog.js';

export interface EmbeddedPostgres {
  url: string;
  /** Gives up this hold. The last living holder stops PostgreSQL. Safe to call twice. */
  release(): Promise<void>;
}

const FOLDER_FAULTS = ['EACCES', 'EPERM', 'EROFS', 'ENOSPC', 'EDQUOT', 'ENOTDIR', 'EEXIST', 'EBUSY', 'ELOOP'];
const WRONG_PASSWORD = '28P01';

/** Starts the PostgreSQL of a data folder, or joins the one that runs, and keeps it running until released. */
export async function acquireEmbeddedPostgres(
  dataDir: string,
  options: { onWarning?: (message: string) => void } = {},
): Promise<EmbeddedPostgres> {
  if (process.platform === 'win32') {
    throw new OperatorError(
      'The embedded database needs Linux or macOS. Use WSL or Docker, or set DATABASE_URL.',
    );
  }
  try {
    fs.mkdirSync(dataDir, { recursive: true, mode: 0o700 });
    return await new DataFolder(resolve(dataDir), options.onWarning ?? (() => {})).acquire();
  } catch (error) {
    if (!FOLDER_FAULTS.includes(errorCode(error) ?? '')) throw error;
    throw new OperatorError(`Cannot use the data folder ${dataDir}: ${(error as Error).message}`, {
      cause: error,
    });
  }
}

class DataFolder {
  private readonly clusterDir: string;
  private readonly passwordFile: string;
  private readonly log: ServerLog;
  private readonly holders: Holders;

  constructor(
    private readonly dir: string,
    private readonly warn: (message: string) => void,
  ) {
    this.clusterDir = join(dir, 'postgres');
    this.passwordFile = join(dir, 'postgres.password');
    this.log = new ServerLog(join(dir, 'postgres.log'));
    this.holders = new Holders(join(dir, 'postgres.holders'));
  }

  acquire(): Promise<EmbeddedPostgres> {
    return this.locked(async () => {
      await this.holders.refuseOtherContainers();
      const postmaster = await this.openCluster();
      const password = readIfPresent(this.passwordFile)?.trim() || (await this.newPassword(postmaster));
      const port = (await postmaster.settledPort()) ?? (await this.start(postmaster));
      const url = connectionUrl(port, password);
      try {
        await waitForLogin(url);
      } catch (error) {
        await this.stopIfUnused(postmaster);
        const advice =
          errorCode(error) === WRONG_PASSWORD ? ` Delete ${this.passwordFile} to get a new one.` : '';
        throw new OperatorError(
          `Cannot log in to the embedded database: ${(error as Error).message}.${advice}`,
        );
      }
      return { url, release: this.hold(postmaster, port) };
    });
  }

  private async openCluster(): Promise<Postmaster> {
    const account = chooseAccount(this.clusterDir);
    removeAbandonedDrafts(this.clusterDir);
    if (!clusterExists(this.clusterDir)) {
      fs.rmSync(this.passwordFile, { force: true });
      await createCluster(this.clusterDir, account);
    }
    return new Postmaster(this.clusterDir, this.log);
  }

  private async newPassword(postmaster: Postmaster): Promise<string> {
    if (this.holders.living().length > 0) {
      throw new OperatorError(
        `${this.passwordFile} is missing. Restart the running server to get a new one.`,
      );
    }
    const password = randomBytes(24).toString('hex');
    await postmaster.setPassword(password);
    writePrivateFile(this.passwordFile, `${password}\n`);
    return password;
  }

  private async start(postmaster: Postmaster): Promise<number> {
    // Those who already hold the database know only its old port.
    const promisedPort = this.holders.living()[0]?.port;
    for (let attempt = 1; ; attempt++) {
      const port = promisedPort ?? (await freePort());
      try {
        await postmaster.start(port);
        return port;
      } catch (error) {
        if (attempt === 3 || !(error as Error).message.includes('Address already in use')) throw error;
      }
    }
  }

  /** Registers this process as a holder and returns the function that ends the hold. */
  private hold(postmaster: Postmaster, port: number): () => Promise<void> {
    const entry = this.holders.newEntry(port);
    this.holders.announce(entry);
    const stopHeartbeat = startWatchdog(() => this.holders.announce(entry), this.warn);
    const stopRepairs = startWatchdog(() => this.repair(postmaster, port), this.warn);
    const release = async (): Promise<void> => {
      await stopRepairs();
      await stopHeartbeat();
      if (!fs.existsSync(this.dir)) return postmaster.stop();
      await this.locked(() => {
        this.holders.remove(entry);
        return this.stopIfUnused(postmaster);
      });
    };
    let released: Promise<void> | undefined;
    return () => (released ??= release());
  }

  private async repair(postmaster: Postmaster, port: number): Promise<void> {
    if (postmaster.readyPort() === port && !this.log.isFull()) return;
    await this.locked(async () => {
      if ((await postmaster.settledPort()) === port) return this.log.trim();
      await this.holders.refuseOtherContainers();
      await postmaster.start(port);
      this.warn('The embedded PostgreSQL had stopped and was started again.');
    });
  }

  private async stopIfUnused(postmaster: Postmaster): Promise<void> {
    if (this.holders.living().length === 0) await postmaster.stop();
  }

  private locked<T>(work: () => T | Promise<T>): Promise<T> {
    return withFolderLock(this.clusterDir, this.warn, work);
  }
}
