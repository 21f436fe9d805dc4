import { Controller, Param, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { type Caller, Who } from '../access/caller.js';
import { Endpoint } from '../access/endpoint.js';
import { API_BASE } from '../platform/http/gateway.js';
import { SubmissionResource } from '../submissions/submission.resource.js';
import { SubmissionsService } from '../submissions/submissions.service.js';
import { MailResends, ResentMail } from './mail-resends.js';

// A caller who can set the recipients would otherwise read old submissions by having them mailed.
const ACCESS = ['submissions:read', 'submissions:write'] as const;

@ApiTags('Mail')
@Controller(`${API_BASE}/forms/:form`)
export class ResendsController {
  constructor(
    private readonly resends: MailResends,
    private readonly submissions: SubmissionsService,
  ) {}

  @Post('submissions/:id/resend-mail')
  @Endpoint({
    summary: "Send a submission's mail again",
    description: 'Queues the mails that have not arrived, or else the notification once more.',
    access: ACCESS,
    answer: { data: SubmissionResource },
    errors: [409],
  })
  async one(
    @Who() caller: Caller,
    @Param('form') form: string,
    @Param('id') id: string,
  ): Promise<{ data: SubmissionResource }> {
    await this.resends.one(caller, form, id);
    return { data: await this.submissions.get(caller, form, id) };
  }

  @Post('resend-mail')
  @Endpoint({
    summary: "Send the dead mail of a form's failed submissions again",
    description: 'Up to 1,000 submissions a call, oldest first.',
    access: ACCESS,
    answer: { data: ResentMail },
    errors: [409],
  })
  async ofForm(@Who() caller: Caller, @Param('form') form: string): Promise<{ data: ResentMail }> {
    return { data: await this.resends.ofForm(caller, form) };
  }
}
