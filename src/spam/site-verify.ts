import type { OutboundAnswer } from '../platform/outbound/outbound.js';

/** `trouble` is not the visitor's fault. */
export type Verification = { passed: boolean } | { trouble: string };

// Not `sitekey-secret-mismatch` or `invalid-keys`: a visitor causes those with a token from another site.
const KEY_ERRORS = ['missing-input-secret', 'invalid-input-secret'];

function parsed(body: string): Record<string, unknown> {
  try {
    return { ...(JSON.parse(body) as object) };
  } catch {
    return {};
  }
}

/** Reads the answer that Turnstile, hCaptcha and reCAPTCHA share. Only reCAPTCHA has a `minScore`. */
export function readVerification({ status, body, error }: OutboundAnswer, minScore?: number): Verification {
  if (status === null) return { trouble: error ?? 'No answer came.' };
  const { success, score, 'error-codes': listed } = parsed(body);
  const codes: unknown[] = Array.isArray(listed) ? listed : [];
  const keyError = KEY_ERRORS.find((code) => codes.includes(code));
  if (keyError) return { trouble: `The provider refused the secret (${keyError}).` };
  if (status >= 500 || status === 429 || typeof success !== 'boolean' || codes.includes('internal-error'))
    return { trouble: `The provider gave no verdict (status ${status}).` };
  return { passed: success && (minScore === undefined || typeof score !== 'number' || score >= minScore) };
}
