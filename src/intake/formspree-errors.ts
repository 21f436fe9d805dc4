import { ApiError, type FieldErrors } from '../platform/errors/api-error.js';

interface FormspreeError {
  message: string;
  field?: string;
  code?: string;
}

const FORM_CODES: Record<string, string> = {
  form_not_found: 'FORM_NOT_FOUND',
  form_closed: 'INACTIVE',
  empty_submission: 'EMPTY',
  origin_not_allowed: 'BLOCKED',
  unauthorized: 'BLOCKED',
  too_many_files: 'TOO_MANY_FILES',
};

/** Formspree's clients ignore the status, and read `errors` as a list. */
export function forFormspreeClient(error: ApiError): ApiError {
  const fields = Object.entries((error.details.errors ?? {}) as FieldErrors);
  const errors: FormspreeError[] =
    fields.length === 0
      ? [{ message: error.message, code: FORM_CODES[error.code] }]
      : fields.flatMap(([field, messages]) => messages.map((message) => ({ message, field })));
  return new ApiError({ ...error, message: error.message, details: { ...error.details, errors } });
}
