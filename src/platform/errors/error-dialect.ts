import type { IncomingMessage } from 'node:http';
import type { ApiError } from './api-error.js';

export interface ErrorBody extends Record<string, unknown> {
  error: string;
  message: string;
  tip: string;
  docs: string;
}

/** The keys that a door adds to the usual JSON body of each of its errors. */
export type ErrorDialect = (
  body: ErrorBody,
  error: ApiError,
  request: IncomingMessage,
) => Record<string, unknown>;
