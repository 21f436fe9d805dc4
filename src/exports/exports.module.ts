import { Module } from '@nestjs/common';
import { FilesModule } from '../files/files.module.js';
import { FormsModule } from '../forms/forms.module.js';
import { SubmissionsModule } from '../submissions/submissions.module.js';
import { ExportDownloads } from './export-downloads.js';
import { Exporter } from './exporter.js';
import { ExportsController } from './exports.controller.js';
import { Layouts } from './layouts.js';
import { Snapshots } from './snapshots.js';

@Module({
  imports: [FilesModule, FormsModule, SubmissionsModule],
  controllers: [ExportsController],
  providers: [ExportDownloads, Exporter, Layouts, Snapshots],
  exports: [Exporter],
})
export class ExportsModule {}
