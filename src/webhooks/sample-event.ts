import { blankForm } from '../forms/form-changes.js';
import type { Form } from '../forms/form.entity.js';
import { newId } from '../platform/ids.js';
import { compileSchema } from '../schemas/compile.js';
import { samplePayload } from '../schemas/sample.js';
import { type SubmissionView, viewOf } from '../submissions/submission-views.js';
import { presentSubmission } from '../submissions/submission.resource.js';
import { buildEvent, formSummary } from './build-event.js';
import type { EventType, WebhookEvent } from './event.js';

export function sampleForm(teamId: string): Form {
  return blankForm(teamId, 'Sample form');
}

/** Made by the code that makes real events, so the shapes cannot drift apart. It holds no stored answer. */
export function sampleEvent(type: EventType, form: Form): WebhookEvent {
  const view = type.startsWith('submission.') ? sampleView(form, type === 'submission.flagged') : undefined;
  return buildEvent(
    {
      event_id: newId('evt'),
      event_type: type,
      event_at: new Date(),
      submission_id: null,
      form: formSummary(form),
    },
    view,
  );
}

function sampleView(form: Form, spam: boolean): SubmissionView {
  const schema = form.schema && compileSchema(form.schema).schema;
  const payload = samplePayload(schema);
  const submission = presentSubmission(
    {
      id: newId('sub'),
      form_id: form.id,
      status: spam ? 'spam' : 'processed',
      version: form.version,
      payload,
      spam_score: spam ? 1 : 0,
      spam_reason: spam ? 'honeypot: _gotcha was filled in' : null,
      ip: '203.0.113.7',
      user_agent: 'Mozilla/5.0',
      referer: 'https://example.com/contact',
      mails: null,
      submitted_at: new Date(),
    },
    [],
    schema,
  );
  return viewOf(form, submission, schema);
}
