export interface ErrorBody extends Record<string, unknown> {
  error: string;
  message: string;
  tip: string;
  docs: string;
}

/** The keys that a path adds to the usual JSON body of each of its errors. */
export type ErrorDialect = (body: ErrorBody) => Record<string, unknown>;
