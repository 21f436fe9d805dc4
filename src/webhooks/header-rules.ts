import type { FieldErrors } from '../platform/errors/api-error.js';
import { SIGNATURE_HEADER } from './signing.js';

const MAX_HEADERS = 20;
const NAME = /^[A-Za-z][\w.-]{0,99}$/;
const VALUE = /^[\x20-\x7e]{1,4096}$/;
const RESERVED =
  /^(?:(?:content|proxy|x-formhold)-.*|webhook-(?:id|timestamp|signature)|host|user-agent|accept-encoding|connection|keep-alive|te|trailer|transfer-encoding|upgrade|expect)$/i;

function nameProblem(name: string): string | undefined {
  if (!NAME.test(name))
    return 'Must be a header name: a letter, then up to 99 letters, digits, "-", "_" or ".".';
  return RESERVED.test(name) ? 'Is a header that Formhold or the connection sets.' : undefined;
}

/** No message repeats a value, since values are secret. */
export function checkHeaders(
  headers: Record<string, unknown>,
  signatureHeader: string = SIGNATURE_HEADER,
): FieldErrors {
  const entries = Object.entries(headers);
  if (entries.length > MAX_HEADERS)
    return { 'config.headers': [`Must have at most ${MAX_HEADERS} headers.`] };
  const errors: FieldErrors = {};
  const taken = new Set([signatureHeader.toLowerCase()]);
  const signatureProblem = taken.has(SIGNATURE_HEADER.toLowerCase())
    ? undefined
    : nameProblem(signatureHeader);
  if (signatureProblem) errors['config.signature_header'] = [signatureProblem];
  for (const [name, value] of entries) {
    let problem = nameProblem(name);
    if (taken.has(name.toLowerCase())) problem ??= 'Has the name of another header or of the signature.';
    if (typeof value !== 'string' || !VALUE.test(value))
      problem ??= 'Must be a string of 1 to 4096 printable ASCII characters.';
    if (problem) errors[`config.headers.${name}`] = [problem];
    taken.add(name.toLowerCase());
  }
  return errors;
}
