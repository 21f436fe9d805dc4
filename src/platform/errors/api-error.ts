export type FieldErrors = Record<string, string[]>;

/** A field's errors as a page shows them to the person who filled it in. */
export interface RefusedAnswer {
  label: string;
  given: string;
  messages: string[];
}

export interface ApiErrorInit {
  status: number;
  /** Stable and part of the public contract; each one has a row in docs/errors.md. */
  code: string;
  message: string;
  tip: string;
  /** This error's own keys in the answer. */
  details?: Record<string, unknown>;
  headers?: Record<string, string>;
  refusedAnswers?: RefusedAnswer[];
}

/** The only kind of error whose text reaches a client. */
export class ApiError extends Error {
  readonly status: number;
  readonly code: string;
  readonly tip: string;
  readonly details: Record<string, unknown>;
  readonly headers: Record<string, string>;
  readonly refusedAnswers: RefusedAnswer[] | undefined;

  constructor(init: ApiErrorInit) {
    super(init.message);
    this.status = init.status;
    this.code = init.code;
    this.tip = init.tip;
    this.details = init.details ?? {};
    this.headers = init.headers ?? {};
    this.refusedAnswers = init.refusedAnswers;
  }
}

export function describeFieldErrors(errors: FieldErrors): string {
  return Object.entries(errors)
    .slice(0, 5)
    .map(([field, messages]) => `${field}: ${messages.join(' ')}`)
    .join(' ');
}

export function invalidRequest(errors: FieldErrors): ApiError {
  return new ApiError({
    status: 400,
    code: 'invalid_request',
    message: `The request is not valid. ${describeFieldErrors(errors)}`,
    tip: 'Correct the keys named in "errors" and send the request again.',
    details: { errors },
  });
}

export function notFound(thing: string, code: string = 'not_found'): ApiError {
  return new ApiError({
    status: 404,
    code,
    message: `No such ${thing}.`,
    tip: 'Check the id. What belongs to another team or was deleted is not found either.',
  });
}

export function unavailable(message: string): ApiError {
  return new ApiError({
    status: 503,
    code: 'unavailable',
    message,
    tip: 'Wait for the seconds in Retry-After and try again. An Idempotency-Key makes a repeated submission safe.',
    headers: { 'Retry-After': '2' },
  });
}

export function methodNotAllowed(
  allowed: string,
  tip: string = 'In HTML, give the form the attribute method="post".',
): ApiError {
  return new ApiError({
    status: 405,
    code: 'method_not_allowed',
    message: `This address takes only ${allowed}.`,
    tip,
    headers: { Allow: allowed },
  });
}
