import type { IncomingMessage } from 'node:http';
import { Injectable } from '@nestjs/common';
import { FormSchemas, requestedVersion } from '../forms/form-schemas.js';
import { readFields } from '../platform/body/read-body.js';
import { parseQuery } from '../platform/body/urlencoded.js';
import { Settings } from '../platform/config/settings.js';
import { ApiError, unavailable } from '../platform/errors/api-error.js';
import { newId } from '../platform/ids.js';
import { clientAddress } from '../platform/network/client-address.js';
import { searchTextOf } from '../submissions/search-text.js';
import { CONTROL_NAMES, type Post, separateControlFields } from './control-fields.js';
import { EarlierAnswers, type Receipt, type RetryIdentity, retryIdentityOf } from './idempotency.js';
import type { LiveForm } from './live-forms.js';
import { resolveRedirect } from './origins.js';
import { type Arrival, Screening } from './screening.js';
import { type NewSubmission, SubmissionWriter } from './submission-writer.js';

/** The one way from an admitted request to a stored submission. Front doors only translate names and answers. */
@Injectable()
export class IntakePipeline {
  constructor(
    private readonly schemas: FormSchemas,
    private readonly screening: Screening,
    private readonly writer: SubmissionWriter,
    private readonly earlierAnswers: EarlierAnswers,
    private readonly settings: Settings,
  ) {}

  async receive(form: LiveForm, request: IncomingMessage, { trusted = false } = {}): Promise<Receipt> {
    const arrival = { form, request, trusted, ip: clientAddress(request, this.settings.trustProxy) };
    const post = separateControlFields(await readFields(request), form.spam.honeypot_fields, CONTROL_NAMES);
    const headerKey = request.headers['idempotency-key'] as string | undefined;
    const retry = retryIdentityOf(headerKey || post.control.idempotencyKey, post);
    try {
      return await this.store(arrival, post, retry);
    } catch (error) {
      // A retry gets the first answer, whatever would refuse it today.
      const first =
        retry && error instanceof ApiError ? await this.earlierAnswers.find(form.id, retry) : undefined;
      if (first) return first;
      throw error;
    }
  }

  private async store(arrival: Arrival, post: Post, retry?: RetryIdentity): Promise<Receipt> {
    const { form, request } = arrival;
    if (form.status === 'closed') throw formClosed();
    const version = requestedVersion(form, versionInQuery(request) ?? post.control.version);
    const schema = await this.schemas.of(form, version);
    const { payload, verdict, ignored } = await this.screening.screen(arrival, post, schema);

    const status = verdict.reason ? 'spam' : form.hasDestinations ? 'received' : 'processed';
    const { headers } = request;
    const receipt: Receipt = {
      id: newId('sub'),
      redirect: resolveRedirect(form, post.control.next, headers, this.settings.publicUrl),
      ignored_fields: ignored.length > 0 ? ignored : undefined,
      isSpam: status === 'spam',
    };
    const submission: NewSubmission = {
      id: receipt.id,
      team_id: form.team_id,
      form_id: form.id,
      status,
      unsent:
        status === 'processed' ? null : { subject: post.control.subject, replyTo: post.control.replyTo },
      job: form.hasDestinations
        ? { type: verdict.reason ? 'submission.flagged' : 'submission.created' }
        : undefined,
      version,
      payload,
      search_text: searchTextOf(payload),
      spam_score: verdict.score,
      spam_reason: verdict.reason,
      ip: form.store_ip ? arrival.ip : null,
      user_agent: headers['user-agent'] ?? null,
      referer: headers.referer ?? null,
      submitted_at: new Date().toISOString(),
      key_hash: retry?.keyHash,
      body_hash: retry?.bodyHash,
      receipt: retry && receipt,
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

export function versionInQuery({ url = '' }: IncomingMessage): string | undefined {
  const start = url.indexOf('?');
  return start < 0 ? undefined : parseQuery(url.slice(start + 1)).version?.toString() || undefined;
}

export function formClosed(): ApiError {
  return new ApiError({
    status: 403,
    code: 'form_closed',
    message: 'This form is closed and takes no submissions.',
    tip: "The form's owner can publish it again.",
  });
}
