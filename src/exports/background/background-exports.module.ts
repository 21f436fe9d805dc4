import { Module } from '@nestjs/common';
import { FormsModule } from '../../forms/forms.module.js';
import { Housekeeping } from '../../platform/background/housekeeping.js';
import { JobHandlers } from '../../platform/jobs/job-handlers.js';
import { JobKind } from '../../platform/jobs/job-kind.js';
import { Storage } from '../../platform/storage/storage.js';
import { StorageModule } from '../../platform/storage/storage.module.js';
import { ExportsModule } from '../exports.module.js';
import { BackgroundExportsController } from './background-exports.controller.js';
import { ExportBuilder } from './export-builder.js';
import { OneTimeDownloadsController } from './one-time-downloads.controller.js';
import { OneTimeDownloads } from './one-time-downloads.js';
import { ExportLinks } from './export-links.js';
import { ExportRequests } from './export-requests.js';
import { REQUESTER_HAS_ACCESS } from './requester-access.js';

/** Written by a trigger on `stored_exports`. */
const DELETE_EXPORT = new JobKind<{ key: string }>('delete-export');

@Module({
  imports: [ExportsModule, FormsModule, StorageModule],
  controllers: [BackgroundExportsController, OneTimeDownloadsController],
  providers: [ExportBuilder, OneTimeDownloads, ExportLinks, ExportRequests],
})
export class BackgroundExportsModule {
  constructor(handlers: JobHandlers, housekeeping: Housekeeping, storage: Storage) {
    handlers.add(DELETE_EXPORT, {
      limits: () => ({ concurrency: 4 }),
      run: ({ data }) => storage.delete(data.key),
    });
    housekeeping.add('expired exports', async (transaction) => {
      await transaction.rows(
        `UPDATE stored_exports SET status = 'expired', object_key = NULL WHERE status = 'ready' AND expires_at <= now()`,
      );
      return false;
    });
    housekeeping.sweep(
      'stored_exports',
      `created_at < now() - interval '7 days' OR NOT ${REQUESTER_HAS_ACCESS}`,
    );
  }
}
