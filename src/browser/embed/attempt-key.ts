import { CAPTCHA_FIELDS } from '../posting/captcha.js';
import { randomId } from '../posting/random-id.js';

const NOT_CONTENT = ['_ts', ...CAPTCHA_FIELDS];
const attempts = new WeakMap<HTMLFormElement, { content: string; key: string }>();

/** The same idempotency key for as long as the same answers are tried again. */
export function keyFor(form: HTMLFormElement, body: FormData): string {
  const parts: unknown[] = [];
  body.forEach((value, name) => {
    if (NOT_CONTENT.includes(name)) return;
    parts.push(
      name,
      typeof value === 'string' ? value : value.name && [value.name, value.size, value.lastModified],
    );
  });
  const content = JSON.stringify(parts);
  if (attempts.get(form)?.content !== content) attempts.set(form, { content, key: randomId() });
  return attempts.get(form)!.key;
}

export function forgetKey(form: HTMLFormElement): void {
  attempts.delete(form);
}
