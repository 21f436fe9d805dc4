import type { IncomingMessage } from 'node:http';
import { Injectable } from '@nestjs/common';
import { readFields } from '../platform/body/read-body.js';
import { Settings } from '../platform/config/settings.js';
import { ApiError, unavailable } from '../platform/errors/api-error.js';
import { newId } from '../platform/ids.js';
import { orderedObject } from '../platform/json/ordered-json.js';
import { clientAddress } from '../platform/network/client-address.js';
import { isBlank } from '../submissions/answers.js';
import { searchTextOf } from '../submissions/search-text.js';
import { CONTROL_NAMES, type Post, separateControlFields } from './control-fields.js';
import { EarlierAnswers, type Receipt, type RetryIdentity, retryIdentityOf } from './idempotency.js';
import type { LiveForm } from './live-forms.js';
import { resolveRedirect } from './origins.js';
import { type NewSubmission, SubmissionWriter } from './submission-writer.js';

/** The one way from an admitted request to a stored submission. Front doors only translate names and answers. */
@Injectable()
export class IntakePipeline {
  constructor(
    private readonly writer: SubmissionWriter,
    private readonly earlierAnswers: EarlierAnswers,
    private readonly settings: Settings,
  ) {}

  async receive(form: LiveForm, request: IncomingMessage): Promise<Receipt> {
    const post = separateControlFields(await readFields(request), form.spam.honeypot_fields, CONTROL_NAMES);
    const headerKey = request.headers['idempotency-key'] as string | undefined;
    const retry = retryIdentityOf(headerKey || post.control.idempotencyKey, post);
    try {
      return await this.store(form, request, post, retry);
    } catch (error) {
      // A retry gets the first answer, whatever would refuse it today.
      const first =
        retry && error instanceof ApiError ? await this.earlierAnswers.find(form.id, retry) : undefined;
      if (first) return first;
      throw error;
    }
  }

  private async store(
    form: LiveForm,
    request: IncomingMessage,
    post: Post,
    retry?: RetryIdentity,
  ): Promise<Receipt> {
    if (form.status === 'closed') throw formClosed();
    if ([...post.data.values()].every(isBlank)) throw emptySubmission();

    const payload = orderedObject(post.data);
    const spamReason =
      post.filledHoneypot === undefined ? null : `honeypot: ${post.filledHoneypot} was filled in`;
    const status = spamReason ? 'spam' : form.hasDestinations ? 'received' : 'processed';
    const { headers } = request;
    const receipt = {
      id: newId('sub'),
      redirect: resolveRedirect(form, post.control.next, headers, this.settings.publicUrl),
    };
    const submission: NewSubmission = {
      id: receipt.id,
      team_id: form.team_id,
      form_id: form.id,
      status,
      unsent:
        status === 'processed' ? null : { subject: post.control.subject, replyTo: post.control.replyTo },
      job: form.hasDestinations
        ? { type: spamReason ? 'submission.flagged' : 'submission.created' }
        : undefined,
      version: form.version,
      payload,
      search_text: searchTextOf(payload),
      spam_score: spamReason ? 1 : 0,
      spam_reason: spamReason,
      ip: form.store_ip ? clientAddress(request, this.settings.trustProxy) : null,
      user_agent: headers['user-agent'] ?? null,
      referer: headers.referer ?? null,
      submitted_at: new Date().toISOString(),
      key_hash: retry?.keyHash,
      body_hash: retry?.bodyHash,
      redirect: retry && receipt.redirect,
    };
    const limit = form.limits.submissions_per_month;
    const isNew = await this.writer.store(
      submission,
      limit === null ? undefined : { limit, plan: form.team.plan },
    );
    if (!isNew) throw unavailable('The idempotency key is in use.');
    return receipt;
  }
}

function formClosed(): ApiError {
  return new ApiError({
    status: 403,
    code: 'form_closed',
    message: 'This form is closed and takes no submissions.',
    tip: "The form's owner can publish it again.",
  });
}

function emptySubmission(): ApiError {
  return new ApiError({
    status: 400,
    code: 'empty_submission',
    message: 'The submission is empty: it has nothing but blank fields and control fields.',
    tip: 'Fill in at least one field. In HTML, an input without a "name" attribute is not sent.',
  });
}
