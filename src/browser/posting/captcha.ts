interface Widget {
  reset?(): void;
}

interface AltchaWidget extends Element, Widget {
  getState?(): string;
  verify?(): Promise<unknown>;
}

/** By the name of the field that holds its token, the global through which each provider's widget is reset. */
const PROVIDERS = {
  'cf-turnstile-response': 'turnstile',
  'g-recaptcha-response': 'grecaptcha',
  'h-captcha-response': 'hcaptcha',
};
const LONGEST_WAIT_MS = 30_000;

export const CAPTCHA_FIELDS = ['altcha', ...Object.keys(PROVIDERS)];

// A field may hide the form's own method by its name.
const find = <Found extends Element>(form: HTMLFormElement, selector: string): Found | null =>
  Element.prototype.querySelector.call(form, selector) as Found | null;

/** ALTCHA solves itself, so a quick visitor waits for it instead of being refused. */
export async function addAltchaSolution(form: HTMLFormElement, body: FormData): Promise<void> {
  const widget = find<AltchaWidget>(form, 'altcha-widget');
  if (!widget?.getState) return;
  if (!['verified', 'verifying'].includes(widget.getState())) void widget.verify?.();
  const deadline = performance.now() + LONGEST_WAIT_MS;
  do await new Promise((resolve) => setTimeout(resolve, 50));
  while (widget.getState() === 'verifying' && performance.now() < deadline);
  const solution = new FormData(form).get('altcha');
  if (solution) body.set('altcha', solution);
}

/** A token works once. */
export function resetCaptcha(form: HTMLFormElement, body: FormData): void {
  find<AltchaWidget>(form, 'altcha-widget')?.reset?.();
  // reCAPTCHA v3 has no widget to reset.
  if (find(form, '[data-recaptcha-v3]')) return;
  for (const [field, api] of Object.entries(PROVIDERS)) {
    if (body.has(field)) (Reflect.get(window, api) as Widget | undefined)?.reset?.();
  }
}
