import type { ErrorDialect } from '../platform/errors/error-dialect.js';
import type { Problem } from '../schemas/validate.js';
import { ValidationFailure } from './field-checks.js';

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
  upload_too_large: 'FILES_TOO_BIG',
  too_many_files: 'TOO_MANY_FILES',
};

function fieldCode({ field, key }: Problem, { posted }: ValidationFailure): string {
  if (key === 'required') return posted.has(field) ? 'REQUIRED_FIELD_EMPTY' : 'REQUIRED_FIELD_MISSING';
  if (key === 'email') return 'TYPE_EMAIL';
  return ['number', 'integer', 'min', 'max'].includes(key) ? 'TYPE_NUMERIC' : 'TYPE_TEXT';
}

/** Formspree's clients ignore the status, and read `errors` as a list. */
export const formspreeDialect: ErrorDialect = (_body, error, request) => {
  if (request.headers['formspree-client'] === undefined) return {};
  const errors: FormspreeError[] =
    error instanceof ValidationFailure
      ? error.problems.map((problem) => ({
          message: problem.message,
          field: problem.field,
          code: fieldCode(problem, error),
        }))
      : [{ message: error.message, code: FORM_CODES[error.code] }];
  return { errors };
};
