import { ApiError } from '../platform/errors/api-error.js';

export function formGone(): ApiError {
  return new ApiError({
    status: 410,
    code: 'form_gone',
    message: 'This form was deleted or has a new address.',
    tip: "The site's owner must put the form's current address into the page.",
  });
}
