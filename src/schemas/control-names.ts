export interface Control {
  next?: string;
  subject?: string;
  replyTo?: string;
  fromName?: string;
  loadedAt?: string;
  version?: string;
  idempotencyKey?: string;
  altcha?: string;
  turnstile?: string;
  recaptcha?: string;
  hcaptcha?: string;
}

/** What a control field's name means. */
export type ControlNames = ReadonlyMap<string, keyof Control | 'honeypot' | 'ignored'>;

export const CONTROL_NAMES: ControlNames = new Map([
  ['_next', 'next'],
  ['_redirect', 'next'],
  ['_subject', 'subject'],
  ['_replyto', 'replyTo'],
  ['_ts', 'loadedAt'],
  ['_version', 'version'],
  ['_idempotency_key', 'idempotencyKey'],
  ['altcha', 'altcha'],
  ['cf-turnstile-response', 'turnstile'],
  ['g-recaptcha-response', 'recaptcha'],
  ['h-captcha-response', 'hcaptcha'],
  ['_gotcha', 'honeypot'],
  ['botcheck', 'honeypot'],
  ['_charset_', 'ignored'],
  // A visitor never picks a recipient.
  ['_cc', 'ignored'],
] as const);

/** The control fields of `/submit/{id}`. */
export const HANDLER_NAMES: ControlNames = new Map([
  ...CONTROL_NAMES,
  ['_fh_hp', 'honeypot'],
  ['_fh_ts', 'loadedAt'],
]);

/** Never stored, so no field of a schema may have one of these names. */
export const RESERVED_NAMES = [...HANDLER_NAMES.keys(), 'access_key'];
