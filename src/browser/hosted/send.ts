import { post } from '../posting/post.js';
import { randomId } from '../posting/random-id.js';
import type { Errors } from './errors.js';

const SENT_BEFORE = 'Your earlier answers have arrived. Send again to add the changed ones.';

/** Posts under the page's own idempotency key, which also serves a visitor without JavaScript. */
export async function send(
  form: HTMLFormElement,
  action: string,
  body: FormData,
): Promise<{ next: string } | { errors: Errors }> {
  const { ok, answer, errors, refusal } = await post(form, { action, body });
  if (ok && answer.next) return { next: answer.next };
  if (answer.error === 'idempotency_conflict') {
    // An earlier try did arrive, and the visitor has changed an answer since.
    document.querySelector<HTMLInputElement>('[name=_idempotency_key]')!.value = randomId();
    return { errors: new Map([['', [SENT_BEFORE]]]) };
  }
  return {
    errors: errors.size > 0 ? errors : new Map([['', [refusal ?? 'Something went wrong. Try again.']]]),
  };
}
