export const MAIL_CONNECTIONS = 5;

/** RFC 5321 (4.5.3.2.6) gives a server this long to accept a message. Giving up sooner sends it twice. */
export const SMTP_PATIENCE_MS = 10 * 60_000;

const DEFAULTS = {
  pool: true,
  maxConnections: MAIL_CONNECTIONS,
  maxRequeues: 1,
  connectionTimeout: 10_000,
  greetingTimeout: 10_000,
  socketTimeout: SMTP_PATIENCE_MS,
  // A connection that a firewall has forgotten would hold the next mail for the whole of the patience.
  idleTimeout: 30_000,
};

/** nodemailer reads options from the URL's query, where the operator's own take precedence. */
export function withDefaults(smtpUrl: string): URL {
  const url = new URL(smtpUrl);
  for (const [name, value] of Object.entries(DEFAULTS)) {
    if (!url.searchParams.has(name)) url.searchParams.set(name, String(value));
  }
  return url;
}

/** What to tell an operator whose password is encrypted only if the server cares to offer it. */
export function passwordWarning(smtpUrl: string | undefined): string | undefined {
  const url = smtpUrl === undefined ? undefined : new URL(smtpUrl);
  if (url?.protocol !== 'smtp:' || !url.password) return undefined;
  if (['true', '1'].includes(url.searchParams.get('requireTLS') ?? '')) return undefined;
  return 'The password in SMTP_URL is sent in clear whenever the mail server offers no STARTTLS. Add ?requireTLS=true to SMTP_URL, or use smtps://.';
}
