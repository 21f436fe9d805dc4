import type { Database } from '../../platform/database/database.js';
import type { StoredExport } from './stored-export.entity.js';

const IDS_PER_ROW = 2000;

export class BuildOutdated extends Error {
  constructor() {
    super('The export was withdrawn, or one of its submissions was deleted.');
  }
}

/** Lists the submissions that one build writes, which tells the trigger `clear_copies` whether a deleted one is in the file. */
export class ContentsList {
  private unsaved: string[] = [];

  constructor(
    private readonly database: Database,
    private readonly build: Pick<StoredExport, 'id' | 'form_id' | 'object_key'>,
  ) {}

  async add(ids: string[]): Promise<void> {
    this.unsaved = this.unsaved.concat(ids);
    if (this.unsaved.length >= IDS_PER_ROW) await this.save();
  }

  /** Throws if one of them was deleted since the build's snapshot. */
  async save(): Promise<void> {
    const { id, form_id, object_key } = this.build;
    const ids = this.unsaved.splice(0);
    if (ids.length === 0) return;
    const saved = await this.database.transaction(async (transaction) => {
      // Deletions share this lock: each one either has committed, and lowers the count, or will find its row listed.
      await transaction.lock(`exports of ${form_id}`);
      return transaction.first(
        `INSERT INTO export_contents (export_id, lowest_id, highest_id, submission_ids)
         SELECT stored_exports.id, lowest, highest, $3 FROM stored_exports,
           (SELECT min(id) AS lowest, max(id) AS highest, count(*) FROM submissions WHERE id = ANY($3::text[])) AS present
         WHERE stored_exports.id = $1 AND object_key = $2 AND present.count = cardinality($3)
         FOR SHARE OF stored_exports RETURNING 1`,
        [id, object_key, ids],
      );
    });
    if (!saved) throw new BuildOutdated();
  }
}
