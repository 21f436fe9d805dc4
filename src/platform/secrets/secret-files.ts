import fs from 'node:fs';
import { join } from 'node:path';
import {
  errorCode,
  flushToDisk,
  handToFolderOwner,
  readIfPresent,
  writePrivateFile,
} from '../database/embedded/files.js';
import { newSecret } from './bearer-secrets.js';
import { Keyring } from './keyring.js';

const STAGED = 'secret.next-';

/**
 * The secret in the data folder. A new one is staged under its fingerprint before the database goes over to it, and
 * takes the name `secret` afterwards. So the folder holds the database's secret wherever a change is interrupted.
 */
export class SecretFiles {
  readonly path: string;

  constructor(private readonly dataDir: string) {
    this.path = join(dataDir, 'secret');
  }

  read(): string | undefined {
    return readIfPresent(this.path)?.trim();
  }

  /** The staged file comes first, since it may take the other's name at any moment. */
  readFor(fingerprint: string): string | undefined {
    return readIfPresent(this.stagedPath(fingerprint))?.trim() ?? this.read();
  }

  /** Any file that holds this secret, also one that was set aside. */
  locate(fingerprint: string): string | undefined {
    return this.pathsFrom('secret').find((path) => {
      const text = fs.statSync(path, { throwIfNoEntry: false })?.isFile() ? readIfPresent(path) : undefined;
      return text !== undefined && new Keyring(text.trim()).fingerprint === fingerprint;
    });
  }

  /** For a database that has no secret yet. */
  readOrCreate(): string {
    const existing = this.read();
    if (existing) return existing;
    if (existing === '') fs.rmSync(this.path);

    // Linking a finished file lets two first starts agree on one secret.
    fs.mkdirSync(this.dataDir, { recursive: true, mode: 0o700 });
    const draft = `${this.path}.${newSecret('')}`;
    fs.writeFileSync(draft, `${newSecret('')}\n`, { mode: 0o600, flush: true });
    try {
      handToFolderOwner(draft);
      fs.linkSync(draft, this.path);
    } catch (error) {
      if (errorCode(error) !== 'EEXIST') throw error;
    } finally {
      fs.rmSync(draft);
    }
    flushToDisk(this.dataDir);
    return this.read()!;
  }

  /** Call `settle` for the database's present secret first: this clears whatever else is staged. */
  stage(secret: string): void {
    fs.mkdirSync(this.dataDir, { recursive: true, mode: 0o700 });
    for (const path of this.pathsFrom(STAGED)) fs.rmSync(path, { force: true });
    writePrivateFile(this.stagedPath(new Keyring(secret).fingerprint), `${secret}\n`);
  }

  /** Gives a staged secret its name. The one before is kept for dumps of the database, at the path returned. */
  settle(fingerprint: string): string | null {
    const staged = this.stagedPath(fingerprint);
    const older = readIfPresent(this.path);
    if (!fs.existsSync(staged)) return null;
    const replaced = `${this.path}.replaced-${Date.now()}`;
    if (older !== undefined) writePrivateFile(replaced, older);
    try {
      fs.renameSync(staged, this.path);
    } catch (error) {
      // Another process was quicker.
      if (errorCode(error) !== 'ENOENT') throw error;
    }
    flushToDisk(this.dataDir);
    return older === undefined ? null : replaced;
  }

  private stagedPath(fingerprint: string): string {
    return join(this.dataDir, STAGED + fingerprint.slice(0, 12));
  }

  private pathsFrom(prefix: string): string[] {
    const names = fs.existsSync(this.dataDir) ? fs.readdirSync(this.dataDir) : [];
    return names.filter((name) => name.startsWith(prefix)).map((name) => join(this.dataDir, name));
  }
}
