import { isDatabaseAway, isDeadlock } from '../database/database-errors.js';
import { ApiError, unavailable } from './api-error.js';

/** What a client may learn about an error. Anything not known to be safe becomes a bare 500. */
export function toApiError(error: unknown): ApiError {
  if (error instanceof ApiError) return error;
  if (isDatabaseAway(error)) return unavailable('The database cannot be reached just now.');
  if (isDeadlock(error)) return unavailable('The request collided with another one and was undone.');

  const { status } = Object(error) as { status?: unknown };
  if (status === 404) {
    return new ApiError({
      status,
      code: 'not_found',
      message: 'No route has this method and path.',
      tip: 'The routes are listed at /docs.',
    });
  }
  if (typeof status === 'number' && status >= 400 && status < 500) {
    return new ApiError({
      status,
      code: 'invalid_request',
      message: 'The path or a header of the request cannot be read.',
      tip: 'Percent-encode the path as UTF-8.',
    });
  }
  return new ApiError({
    status: 500,
    code: 'internal_error',
    message: 'Something went wrong on the server.',
    tip: "Give the operator this answer's X-Request-Id; the log has the cause under it.",
  });
}
