import { modelNotConfigured } from '../forms/ai-settings.js';
import { ApiError } from '../platform/errors/api-error.js';

const RETRY = 'Nothing was charged. Try again later; the operator finds the cause in the log.';

const FAILURES = {
  ai_credits_exhausted: {
    status: 402,
    message: 'The team has too few model credits left.',
    tip: 'Move to a higher plan. On paid plans the credits also return on the first of the month, UTC.',
  },
  ai_unavailable: {
    status: 503,
    message: 'The model could not be reached, or refused the request.',
    tip: RETRY,
  },
  ai_timeout: { status: 503, message: 'The model did not answer in time.', tip: RETRY },
  ai_invalid_output: { status: 503, message: "The model's answer could not be used.", tip: RETRY },
  ai_input_too_long: {
    status: 422,
    message: 'The submission has too much text to translate.',
    tip: 'At most 12,000 characters in 200 values are translated.',
  },
  ai_no_answer: {
    status: 422,
    message: 'The model found no answer in the knowledge base.',
    tip: 'Add the answer to the knowledge base, or give send-reply your own "content".',
  },
} as const;

/** A step that gave no result and cost nothing. Its code is also the `reason` on the submission. */
export class StepFailure extends ApiError {
  constructor(code: keyof typeof FAILURES | 'ai_not_configured') {
    const { status, message, tip } = code === 'ai_not_configured' ? modelNotConfigured() : FAILURES[code];
    super({ status, code, message, tip, headers: status === 503 ? { 'Retry-After': '10' } : {} });
  }
}
