import { Injectable } from '@nestjs/common';
import type { Caller } from '../access/caller.js';
import { EscalationError } from '../access/escalation.js';
import { Database } from '../platform/database/database.js';
import { audit } from './audit.js';

@Injectable()
export class Escalations {
  constructor(private readonly database: Database) {}

  /** Runs `work`, and audits an escalation that it refuses. Call it around a transaction, whose rollback would undo the entry. */
  async recorded<Result>(caller: Caller, work: () => Promise<Result>): Promise<Result> {
    try {
      return await work();
    } catch (error) {
      if (error instanceof EscalationError) {
        const details = { error: error.code, message: error.message, ...error.details };
        await this.database.transaction((transaction) =>
          audit(transaction, caller, 'escalation.refused', null, details),
        );
      }
      throw error;
    }
  }
}
