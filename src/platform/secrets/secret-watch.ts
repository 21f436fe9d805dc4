import { Injectable } from '@nestjs/common';
import { Broadcast } from '../database/broadcast.js';
import { Database } from '../database/database.js';
import { Log } from '../logging/log.js';
import { readFact } from './instance-facts.js';
import { Keyring } from './keyring.js';

/** The secret changes only while no node is connected. One that was merely cut off finds out when it is back. */
@Injectable()
export class SecretWatch {
  constructor(
    private readonly database: Database,
    private readonly keyring: Keyring,
    private readonly log: Log,
    broadcast: Broadcast,
  ) {
    // Nothing is published under this topic, but each reconnection is announced to it.
    broadcast.subscribe('secret', () => {
      this.check().catch((error: unknown) => log.debug('The secret could not be checked', { error }));
    });
  }

  private async check(): Promise<void> {
    const fingerprint = await this.database.transaction(async (transaction) => {
      await transaction.lock('secret');
      return readFact(transaction, 'secret_fingerprint');
    });
    this.keyring.isOutdated = fingerprint !== this.keyring.fingerprint;
    if (this.keyring.isOutdated)
      this.log.error('The secret was changed while this node was cut off. Restart it with the new one');
  }
}
