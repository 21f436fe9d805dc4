import { normaliseDomain } from '../forms/domains.js';
import { ACTIVATIONS, type Form } from '../forms/form.entity.js';
import { PUBLIC_ID } from '../forms/public-ids.js';
import { Text, type TextFormat } from '../platform/input/fields.js';
import { EMAIL_ADDRESS, matching } from '../platform/input/formats.js';
import { Shown } from '../platform/openapi/shown.js';

const HANDLER_ID = matching(PUBLIC_ID, '3 to 32 lower-case letters, digits or hyphens');

const BARE_DOMAIN: TextFormat = {
  expected: 'a domain without a scheme, port or path, such as example.com',
  normalise: (text) => (/[\s/\\:?#@*%]/.test(text.trim()) ? null : normaliseDomain(text)),
};

export class NewSetup {
  @Text({ required: true, max: 254, format: EMAIL_ADDRESS }) email!: string;
  @Text({ required: true, max: 253, format: BARE_DOMAIN }) domain!: string;
  @Text({ max: 32, format: HANDLER_ID }) handler_id?: string;
}

export class Resend {
  @Text({ required: true, max: 32, format: HANDLER_ID }) handler_id!: string;
}

export class Handler {
  @Shown('contact') handler_id!: string;
  @Shown('https://forms.example.com/submit/contact') handler_url!: string;
  @Shown('pending_verification', undefined, { choices: ACTIVATIONS }) status!: Form['activation'];
}

export class MailedHandler extends Handler {
  @Shown('Open the link in the mail to verify the address.') message!: string;
}

export function presentHandler({ public_id, activation }: Form, publicUrl: string): Handler {
  return { handler_id: public_id, handler_url: `${publicUrl}/submit/${public_id}`, status: activation };
}
