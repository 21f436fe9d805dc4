import { Module } from '@nestjs/common';
import { FilesModule } from '../files/files.module.js';
import { FormsModule } from '../forms/forms.module.js';
import { Destinations } from './destinations.js';
import { Dispatcher } from './dispatcher.js';
import { FieldOrders } from './field-orders.js';
import { Holds } from './holds.js';
import { MailRecords } from './mail-records.js';
import { Releases } from './releases.js';
import { StatsService } from './stats.js';
import { SubmissionLists } from './submission-lists.js';
import { SubmissionViews } from './submission-views.js';
import { SubmissionsController } from './submissions.controller.js';
import { SubmissionsService } from './submissions.service.js';

@Module({
  imports: [FilesModule, FormsModule],
  controllers: [SubmissionsController],
  providers: [
    Destinations,
    Dispatcher,
    FieldOrders,
    Holds,
    MailRecords,
    Releases,
    StatsService,
    SubmissionLists,
    SubmissionViews,
    SubmissionsService,
  ],
  exports: [
    Holds,
    Destinations,
    FieldOrders,
    MailRecords,
    SubmissionLists,
    SubmissionViews,
    SubmissionsService,
  ],
})
export class SubmissionsModule {}
