import { Injectable } from '@nestjs/common';
import type { Caller } from '../../access/caller.js';
import { audit } from '../../audit/audit.js';
import { FormFinder } from '../../forms/form-finder.js';
import { Database, type Transaction } from '../../platform/database/database.js';
import { ApiError, notFound } from '../../platform/errors/api-error.js';
import { newId } from '../../platform/ids.js';
import { resolveTimeRange } from '../../platform/input/time-range.js';
import { statusesOf } from '../../submissions/submission-filter.js';
import { lockAccessAs } from '../../tokens/lock-access.js';
import type { ExportOptions } from '../exporter.js';
import { BUILD_EXPORT } from './export-builder.js';
import { ExportLinks } from './export-links.js';
import { type ExportResource, presentExport } from './export.resource.js';
import { DOWNLOADABLE } from './requester-access.js';
import type { StoredExport } from './stored-export.entity.js';

const MAX_UNFINISHED = 5;
const MAX_KEPT = 50;

@Injectable()
export class ExportRequests {
  constructor(
    private readonly database: Database,
    private readonly forms: FormFinder,
    private readonly links: ExportLinks,
  ) {}

  async create(caller: Caller, reference: string, options: ExportOptions): Promise<ExportResource> {
    const form = await this.forms.find(caller, reference);
    const { since, until } = resolveTimeRange(options);
    return this.database.transaction(async (transaction) => {
      await lockAccessAs(transaction, caller, 'submissions:export');
      await requireRoom(transaction, caller.team.id);
      const row = await transaction.one<StoredExport>(
        `INSERT INTO stored_exports
           (id, team_id, user_id, token_id, form_id, options, has_spam, since, until, status, builds, rows_done, created_at)
         VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, 'queued', 0, 0, now()) RETURNING *`,
        [
          newId('exp'),
          caller.team.id,
          caller.user.id,
          caller.token?.id,
          form.id,
          options,
          statusesOf(options).includes('spam'),
          since?.toJSDate(),
          until?.toJSDate(),
        ],
      );
      await BUILD_EXPORT.enqueue(transaction, { data: { id: row.id }, group: caller.team.id });
      await audit(transaction, caller, 'export.requested', row.id, {
        form_id: form.id,
        format: options.format ?? 'csv',
      });
      return presentExport(row, null);
    });
  }

  async get(caller: Caller, reference: string, id: string): Promise<ExportResource> {
    const form = await this.forms.find(caller, reference);
    const row = await this.database.first<StoredExport & { downloadable: boolean }>(
      `SELECT *, ${DOWNLOADABLE} AS downloadable FROM stored_exports WHERE form_id = $1 AND id = $2`,
      [form.id, id],
    );
    if (!row) throw notFound('export');
    const showsLink = row.downloadable && row.user_id === caller.user.id;
    return presentExport(row, showsLink ? this.links.urlOf(row.id, row.expires_at!) : null);
  }
}

async function requireRoom(transaction: Transaction, teamId: string): Promise<void> {
  const { unfinished, kept } = await transaction.one<{ unfinished: number; kept: number }>(
    `SELECT count(*) FILTER (WHERE status <> 'ready') AS unfinished, count(*) AS kept FROM stored_exports
     WHERE team_id = $1 AND status IN ('queued', 'running', 'ready')`,
    [teamId],
  );
  if (unfinished < MAX_UNFINISHED && kept < MAX_KEPT) return;
  throw new ApiError({
    status: 409,
    code: 'too_many_exports',
    message: `A team may have ${MAX_UNFINISHED} exports under way, and ${MAX_KEPT} that are not yet downloaded.`,
    tip: 'Wait for one to finish, or download one that is ready.',
  });
}
