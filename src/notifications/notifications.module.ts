import { Module } from '@nestjs/common';
import { FormsModule } from '../forms/forms.module.js';
import { SubmissionsModule } from '../submissions/submissions.module.js';
import { MailAttempts } from './mail-attempts.js';
import { MailDestination } from './mail-destination.js';
import { MailSender } from './mail-sender.js';
import { NotificationsController } from './notifications.controller.js';
import { ReplyLimiter } from './reply-limiter.js';
import { SampleMails } from './sample-mails.js';

@Module({
  imports: [FormsModule, SubmissionsModule],
  controllers: [NotificationsController],
  providers: [MailAttempts, MailDestination, MailSender, ReplyLimiter, SampleMails],
  exports: [MailAttempts, ReplyLimiter],
})
export class NotificationsModule {}
