import { ApiError } from '../platform/errors/api-error.js';
import type { Form } from './form.entity.js';

/** A form that is queuing or suspended still takes submissions; they are held after they are stored. */
export function requireActive({ activation }: Pick<Form, 'activation'>): void {
  if (activation !== 'pending_verification') return;
  throw new ApiError({
    status: 403,
    code: 'form_unverified',
    message: "This form's email address is not verified yet.",
    tip: 'Open the link in the verification mail. POST /setup/resend sends another.',
  });
}
