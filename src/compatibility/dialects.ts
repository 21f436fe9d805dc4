import type { ErrorDialect } from '../platform/errors/error-dialect.js';

/** Clients of Web3Forms and splitforms read `success`, not the status. */
export const accessKeyDialect: ErrorDialect = () => ({ success: false });

/** The names under which FormHandle's clients look for help. */
export const handlerDialect: ErrorDialect = ({ tip, docs }) => ({ _tip: tip, _docs: docs });
