import type { ErrorDialect } from '../platform/errors/error-dialect.js';

export const HANDLER_PATHS = ['/submit', '/setup', '/verify', '/cancel'];

/** The names under which FormHandle's clients look for help. */
export const handlerDialect: ErrorDialect = ({ tip, docs }) => ({ _tip: tip, _docs: docs });
