import type { Form } from '../forms/form.entity.js';
import { endpointOf } from '../forms/form.resource.js';
import { holdsFiles } from '../schemas/field-types/registry.js';
import type { Schema } from '../schemas/schema.js';
import { type CaptchaWidget, captchaWidget } from '../spam/captcha-widget.js';

export const TOKEN_PLACEHOLDER = 'YOUR_SUBMISSION_TOKEN';

/** What a snippet needs to know about its form. */
export interface SnippetTarget {
  endpoint: string;
  schema: Schema | null;
  honeypots?: readonly string[];
  isPrivate?: boolean;
  captcha?: CaptchaWidget;
  /** An origin that the form allows, if it does not allow all. */
  origin?: string;
}

export function targetOf(form: Form, schema: Schema | null, publicUrl: string): SnippetTarget {
  const isPrivate = form.visibility === 'private';
  const domain = isPrivate ? undefined : form.allowed_domains[0];
  return {
    endpoint: `${endpointOf(form, publicUrl)}?version=${form.version}`,
    schema,
    honeypots: [...new Set([...(schema?.honeypots ?? []), ...form.spam.honeypot_fields])],
    isPrivate,
    captcha: captchaWidget(form, publicUrl) ?? undefined,
    origin: domain && `https://${domain.replace('*', 'app')}`,
  };
}

export function hasFiles(schema: Schema | null): boolean {
  return schema?.fields.some(holdsFiles) ?? false;
}
