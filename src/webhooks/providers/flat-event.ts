import type { JsonValue } from '../../platform/json/ordered-json.js';
import { answersOf, answerText } from '../../schemas/answers.js';
import type { WebhookEvent } from '../event.js';

type FlatValue = string | number | boolean | Date | null;

function flatValue(value: JsonValue): FlatValue {
  return value !== null && typeof value === 'object' ? answerText({ value }) : value;
}

/** Visitors' names come after `field_` or `file_`, and none of our keys starts that way. */
export function flatEvent({ id, type, created_at, data }: WebhookEvent): Record<string, FlatValue> {
  const { form, submission, fields = [] } = data;
  const flat: Record<string, FlatValue> = {
    id,
    type,
    created_at,
    form_id: form.id,
    form_name: form.name,
    form_public_id: form.public_id,
    form_collection: form.collection,
    form_version: form.version,
  };
  if (!submission) return flat;

  Object.assign(flat, {
    submission_id: submission.id,
    submitted_at: submission.submitted_at,
    status: submission.status,
    spam_score: submission.spam.score,
    spam_reason: submission.spam.reason,
    ip: submission.metadata.ip,
    user_agent: submission.metadata.user_agent,
    referer: submission.metadata.referer,
    reply_to: submission.reply_to,
    ignored_fields: submission.ignored_fields.join(', '),
  });
  // An extra field keeps the key that it had before the form got a schema, and will have once it is added.
  for (const { name, value } of [...fields, ...answersOf(submission.extra_fields)])
    flat[`field_${name}`] = flatValue(value);
  for (const { field } of submission.files) {
    const files = submission.files.filter((file) => file.field === field);
    flat[`file_url_${field}`] = files.map((file) => file.signed_url).join(', ');
    flat[`file_name_${field}`] = files.map((file) => file.original_name).join(', ');
  }
  return flat;
}
