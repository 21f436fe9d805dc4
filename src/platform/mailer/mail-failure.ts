/** What happened, in words that a team may read, and how the operator mends it. */
const CAUSES = {
  host_unknown: ["The mail server's name was not found", 'Check the host in SMTP_URL.'],
  connection_refused: [
    'The mail server refused the connection',
    'Check the host and port in SMTP_URL, and that the mail server runs.',
  ],
  unreachable: [
    'The mail server could not be reached',
    'Check the host and port in SMTP_URL. Many hosting providers block ports 25 and 465; try 587.',
  ],
  no_greeting: [
    'The mail server did not greet',
    'A port that begins with TLS, such as 465, needs smtps:// in SMTP_URL.',
  ],
  timed_out: ['The mail server did not answer in time', "Look into the mail server's own log."],
  connection_lost: ['The mail server closed the connection', "Look into the mail server's own log."],
  certificate: [
    "The mail server's certificate is not trusted",
    'Use the host name that is on the certificate. For a private one, set NODE_EXTRA_CA_CERTS to its file.',
  ],
  tls_failed: [
    'The connection to the mail server could not be encrypted',
    'Use smtps:// for port 465, and smtp:// for port 587 or 25.',
  ],
  no_starttls: [
    'The mail server does not offer encryption',
    'SMTP_URL asks for STARTTLS. Use a port that offers it, usually 587, or smtps:// with port 465.',
  ],
  login_refused: [
    'The mail server refused the login',
    'Check the user name and password in SMTP_URL. In them, write @ as %40, / as %2F, # as %23 and % as %25.',
  ],
  login_needed: ['The mail server asks for a login', 'Put a user name and password in SMTP_URL.'],
  not_served: [
    'The mail server turned the connection away',
    "It may be busy, or may block this machine's address.",
  ],
  sender_refused: [
    'The mail server refused the sender',
    'Set MAIL_FROM to an address that your provider lets you send from.',
  ],
  recipient_refused: [
    'The mail server refused the recipient',
    'Check the address, and that your provider lets you send to it from MAIL_FROM.',
  ],
  message_refused: [
    'The mail server refused the message',
    'Check that your provider lets you send from MAIL_FROM, and its limits on size and number.',
  ],
  no_smtputf8: [
    'The mail server takes only addresses in plain ASCII',
    'Use another address, or a mail server that offers SMTPUTF8.',
  ],
  file_not_written: [
    "The mail's file could not be written",
    'Check the free space and the permissions of DATA_DIR.',
  ],
  unknown: ['The mail could not be handed over', 'Run "formhold mail test ADDRESS" for the details.'],
} as const;

export type MailCause = keyof typeof CAUSES;

export interface MailFailure {
  cause: MailCause;
  /** Our own words: the mail server's may name hidden recipients and the operator's hosts. */
  summary: string;
  remedy: string;
  smtpStatus?: number;
  /** The server's or the system's own words. Only for the operator's terminal. */
  detail?: string;
  /** Trying again would get the same answer. */
  final: boolean;
}

export type SmtpError = Partial<
  Record<'code' | 'originalCode' | 'command' | 'timeoutType' | 'message' | 'recipient', string>
> & { responseCode?: number; rejectedErrors?: SmtpError[] };

const REFUSED_AT: Record<string, MailCause> = {
  'MAIL FROM': 'sender_refused',
  'RCPT TO': 'recipient_refused',
  DATA: 'message_refused',
};

function causeOf({ code, originalCode = '', command = '', timeoutType, responseCode }: SmtpError): MailCause {
  if (code === 'EAUTH') return 'login_refused';
  if (responseCode === 530) return 'login_needed';
  if (responseCode && command === 'STARTTLS') return 'no_starttls';
  if (responseCode) return REFUSED_AT[command] ?? 'not_served';
  if (code === 'EDNS') return 'host_unknown';
  if (originalCode === 'ECONNREFUSED') return 'connection_refused';
  if (/CERT|UNABLE_TO_VERIFY/.test(originalCode)) return 'certificate';
  if (code === 'ETLS' || /^ERR_(SSL|TLS)|^EPROTO$/.test(originalCode)) return 'tls_failed';
  if (timeoutType === 'CONNECT_TIMEOUT' || originalCode.endsWith('UNREACH')) return 'unreachable';
  if (timeoutType === 'GREETING_TIMEOUT') return 'no_greeting';
  if (code === 'ETIMEDOUT' || code === 'EABORT') return 'timed_out';
  return code === 'ECONNECTION' || code === 'ESOCKET' ? 'connection_lost' : 'unknown';
}

/**
 * A 5xx is final when it is a verdict on the mail. One on the connection or the login is about the operator's
 * settings, and the mail waits for their mending. RFC 5321 (4.5.3.1.10) reads a recipient's 552 as "too many now".
 */
function isFinal(cause: MailCause, status: number = 0): boolean {
  if (cause === 'no_smtputf8') return true;
  if (status === 503 || (status === 552 && cause === 'recipient_refused')) return false;
  return status >= 500 && Object.values(REFUSED_AT).includes(cause);
}

export function mailFailure(error: unknown, known?: MailCause): MailFailure {
  const facts = Object(error) as SmtpError;
  const cause = known ?? causeOf(facts);
  const [words, remedy] = CAUSES[cause];
  const smtpStatus = facts.responseCode;
  const code = smtpStatus ?? (cause === 'unknown' || cause === 'file_not_written' ? facts.code : undefined);
  return {
    cause,
    summary: code ? `${words} (${code}).` : `${words}.`,
    remedy,
    smtpStatus,
    detail: facts.message,
    final: isFinal(cause, smtpStatus),
  };
}

export function loggedFacts({ cause, summary, remedy, smtpStatus }: MailFailure): Record<string, unknown> {
  return { cause, smtp_status: smtpStatus, reason: `${summary} ${remedy}` };
}
