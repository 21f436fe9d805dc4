import { Shown } from '../platform/openapi/shown.js';
import { FORM_STATUSES, type Form } from '../forms/form.entity.js';
import { toJsonSchema } from '../schemas/json-schema.js';
import type { Field } from '../schemas/schema.js';
import type { CaptchaWidget } from '../spam/captcha-widget.js';
import { hasFiles, type SnippetTarget } from './target.js';

export class FormDescription {
  @Shown('Contact') name!: string;
  @Shown('https://forms.example.com/f/contact') endpoint!: string;
  @Shown('https://forms.example.com/f/contact?version=1') versioned_endpoint!: string;
  @Shown('POST') method!: string;
  @Shown('application/json', '`multipart/form-data` when the form has a file field.') content_type!: string;
  @Shown(1) version!: number;
  @Shown('published', 'A closed form refuses every submission.', { choices: FORM_STATUSES }) status!: string;
  @Shown(false, "Whether a submission must come from one of the owner's sites.") origin_restricted!: boolean;
  @Shown(
    { provider: 'altcha', field: 'altcha' },
    'The captcha to solve, the field for its token, and its `challenge_url` or `site_key`.',
    { nullable: true },
  )
  captcha!: object | null;
  @Shown(
    [{ type: 'email', name: 'email', label: 'Email', required: true }],
    'Empty when the form keeps whatever is posted.',
  )
  fields!: Field[];
  @Shown({ type: 'object' }, 'For a JSON body, so without file fields.') json_schema!: object;
}

function captchaFacts({ provider, fieldName, element: { attributes } }: CaptchaWidget): object {
  const siteKey = attributes['data-sitekey'] ?? attributes['data-recaptcha-v3'];
  return { provider, field: fieldName, challenge_url: attributes.challenge, site_key: siteKey };
}

export function describeForm(
  form: Form,
  version: number,
  endpoint: string,
  target: SnippetTarget,
): FormDescription {
  const { schema, captcha } = target;
  return {
    name: form.name,
    endpoint,
    versioned_endpoint: target.endpoint,
    method: 'POST',
    content_type: hasFiles(schema) ? 'multipart/form-data' : 'application/json',
    version,
    status: form.status,
    origin_restricted: target.origin !== undefined,
    captcha: captcha ? captchaFacts(captcha) : null,
    fields: schema?.fields ?? [],
    json_schema: toJsonSchema(schema),
  };
}
