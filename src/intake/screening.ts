import type { IncomingMessage } from 'node:http';
import { Injectable } from '@nestjs/common';
import { ApiError } from '../platform/errors/api-error.js';
import { type JsonObject, orderedObject } from '../platform/json/ordered-json.js';
import type { Schema } from '../schemas/schema.js';
import type { Posted } from '../schemas/validate.js';
import { CAPTCHA_FIELDS } from '../spam/captcha-widget.js';
import { Captchas } from '../spam/captchas.js';
import { SpamFilter, type Verdict } from '../spam/spam-filter.js';
import { isBlank } from '../schemas/answers.js';
import { isTripped, type Post } from './control-fields.js';
import { FieldChecks, ValidationFailure } from './field-checks.js';
import type { RetryIdentity } from './idempotency.js';
import type { LiveForm } from './live-forms.js';

/** A request that a front door has admitted. */
export interface Arrival {
  form: LiveForm;
  request: IncomingMessage;
  ip: string;
  /** It came with an API token, and so needs no captcha. */
  trusted: boolean;
}

export interface Screened {
  payload: JsonObject;
  verdict: Verdict;
  /** The fields and files that the schema leaves out. */
  ignored: string[];
}

/** Decides what of a post is stored, and whether as spam; or refuses it. */
@Injectable()
export class Screening {
  constructor(
    private readonly checks: FieldChecks,
    private readonly captchas: Captchas,
    private readonly spam: SpamFilter,
  ) {}

  async screen(
    { form, ip, trusted }: Arrival,
    post: Post,
    schema: Schema | null,
    files: Posted['files'],
    retry: RetryIdentity | undefined,
  ): Promise<Screened> {
    let filledHoneypot = post.filledHoneypot;
    for (const name of schema?.honeypots ?? []) {
      if (isTripped(post.data.get(name) ?? null)) filledHoneypot ??= name;
      post.data.delete(name);
    }

    const checked = schema && (await this.checks.run(schema, { values: post.data, files }));
    if (checked?.problems.length) throw new ValidationFailure(checked.problems, post.data);
    const ignored = checked?.ignored ?? [];
    const isKept = (name: string): boolean => !ignored.includes(name);
    const hasContent = [...post.data].some(([name, value]) => !isBlank(value) && isKept(name));
    if (!hasContent && ![...(files?.keys() ?? [])].some(isKept)) throw emptySubmission(ignored);

    // After the fields, so that a typo does not use up the token.
    const { captcha } = form.spam;
    if (captcha && !trusted) {
      const token = post.control[captcha.provider];
      const postId = retry && retry.keyHash + retry.bodyHash;
      if (!token || !(await this.captchas.passes(form, captcha, token, ip, postId)))
        throw captchaFailure(CAPTCHA_FIELDS[captcha.provider], token, post);
    }

    const payload = orderedObject(checked?.values ?? post.data);
    const verdict = await this.spam.judge(form, {
      payload,
      filledHoneypot,
      replyTo: post.control.replyTo,
      loadedAt: post.control.loadedAt,
      ip,
    });
    return { payload, verdict, ignored };
  }
}

function captchaFailure(field: string, token: string | undefined, post: Post): ValidationFailure {
  const message = token ? 'The captcha failed or expired. Solve it again.' : 'Solve the captcha.';
  return new ValidationFailure([{ field, key: 'required', message }], post.data);
}

function emptySubmission(ignored: string[]): ApiError {
  const kinds =
    ignored.length > 0
      ? 'blank fields, control fields and fields outside the schema'
      : 'blank fields and control fields';
  return new ApiError({
    status: 400,
    code: 'empty_submission',
    message: `The submission is empty: it has nothing but ${kinds}.`,
    tip: 'Fill in at least one field. In HTML, an input without a "name" attribute is not sent.',
    details: ignored.length > 0 ? { ignored_fields: ignored } : {},
  });
}
