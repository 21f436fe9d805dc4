import { setTimeout as pause } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { Background } from '../background/background.js';
import { Database } from '../database/database.js';
import { Log } from '../logging/log.js';
import { sharesStorage, UNSHARED_FILES } from './storage-mark.js';
import { Storage } from './storage.js';

const INTERVAL_MS = 10 * 60_000;
/** A store that is away must not hold up the start. */
const START_WAIT_MS = 2000;

/** Warns for as long as this node's storage is not its database's. Such a node still takes posts, so it is not refused. */
@Injectable()
export class StorageWatch {
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly database: Database,
    private readonly storage: Storage,
    private readonly log: Log,
    background: Background,
  ) {
    background.add({ start: () => this.start(), stop: () => clearInterval(this.timer) });
  }

  private async start(): Promise<void> {
    this.timer = setInterval(() => void this.check(), INTERVAL_MS);
    await Promise.race([this.check(), pause(START_WAIT_MS, undefined, { ref: false })]);
  }

  private async check(): Promise<void> {
    try {
      if (!(await sharesStorage(this.database, this.storage))) this.log.warn(UNSHARED_FILES);
    } catch (error) {
      this.log.warn('The file storage could not be checked; run "formhold doctor"', { error });
    }
  }
}
