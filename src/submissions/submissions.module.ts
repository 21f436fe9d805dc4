import { Module } from '@nestjs/common';
import { FormsModule } from '../forms/forms.module.js';
import { StatsService } from './stats.js';
import { SubmissionLists } from './submission-lists.js';
import { SubmissionsController } from './submissions.controller.js';
import { SubmissionsService } from './submissions.service.js';

@Module({
  imports: [FormsModule],
  controllers: [SubmissionsController],
  providers: [StatsService, SubmissionLists, SubmissionsService],
})
export class SubmissionsModule {}
