interface AltchaWidget extends HTMLElement {
  getState?(): string;
  reset?(): void;
  verify?(): Promise<unknown>;
}

const PROVIDERS = { 'cf-turnstile': 'turnstile', 'h-captcha': 'hcaptcha', 'g-recaptcha': 'grecaptcha' };
const LONGEST_WAIT_MS = 30_000;

const altcha = (): AltchaWidget | null => document.querySelector('altcha-widget');

/** ALTCHA solves itself, so a quick visitor waits for it instead of being refused. */
export async function captchaSettled(): Promise<void> {
  const widget = altcha();
  if (!widget?.getState || widget.getState() === 'verified') return;
  if (widget.getState() !== 'verifying') void widget.verify?.();
  const deadline = performance.now() + LONGEST_WAIT_MS;
  do await new Promise((resolve) => setTimeout(resolve, 100));
  while (widget.getState() === 'verifying' && performance.now() < deadline);
}

/** A token works once, and a refused post may have used it. */
export function resetCaptcha(): void {
  altcha()?.reset?.();
  const globals = window as unknown as Record<string, { reset?(): void } | undefined>;
  for (const [className, name] of Object.entries(PROVIDERS))
    if (document.querySelector(`.${className}`)) globals[name]?.reset?.();
}
