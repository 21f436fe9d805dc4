import { Injectable } from '@nestjs/common';
import type { Caller } from '../access/caller.js';
import { amendAudit, audit } from '../audit/audit.js';
import { Database } from '../platform/database/database.js';
import { newId } from '../platform/ids.js';
import { Flag, Text } from '../platform/input/fields.js';
import { EMAIL_ADDRESS } from '../platform/input/formats.js';
import { Shown } from '../platform/openapi/shown.js';
import { eraseSubmissions } from '../submissions/erase.js';
import { holdersOf } from './address-search.js';

export class ErasureRequest {
  @Text({ required: true, max: 254, format: EMAIL_ADDRESS, example: 'visitor@example.com' })
  email!: string;

  @Flag({ description: 'Counts, and deletes nothing.', example: false })
  dry_run?: boolean;
}

export class ErasureOutcome {
  @Shown(3, 'How many were deleted, or in a dry run would be.') submissions!: number;
}

@Injectable()
export class Erasures {
  constructor(private readonly database: Database) {}

  async erase(caller: Caller, { email, dry_run }: ErasureRequest): Promise<ErasureOutcome> {
    const holders = this.holders(caller.team.id, email);
    if (!dry_run) return { submissions: await this.delete(caller, holders) };
    let submissions = 0;
    for await (const ids of holders) submissions += ids.length;
    return { submissions };
  }

  /** Not through FormFinder, since the trash counts too, however long it has lain there. */
  private async *holders(teamId: string, address: string): AsyncGenerator<string[]> {
    const forms = await this.database.rows<{ id: string }>('SELECT id FROM forms WHERE team_id = $1', [
      teamId,
    ]);
    for (const { id } of forms) yield* holdersOf(this.database, id, address);
  }

  /** Each chunk commits with the audit entry's count, which so is true even if the erasure is cut short. */
  private async delete(caller: Caller, holders: AsyncIterable<string[]>): Promise<number> {
    const erasureId = newId('era');
    const startedAt = new Date();
    await this.database.transaction((transaction) =>
      audit(transaction, caller, 'submission.erased', erasureId, { submissions: 0 }),
    );
    let submissions = 0;
    for await (const ids of holders) {
      await this.database.transaction(async (transaction) => {
        submissions += await eraseSubmissions(transaction, ids);
        await amendAudit(
          transaction,
          { teamId: caller.team.id, targetId: erasureId, since: startedAt },
          { submissions },
        );
      });
    }
    return submissions;
  }
}
