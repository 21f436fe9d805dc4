import { join } from 'node:path';
import { readEnvironment, Settings } from '../platform/config/settings.js';
import { newId } from '../platform/ids.js';
import { readInput } from '../platform/input/input-shape.js';
import { noticeMail } from '../platform/mailer/mail-layout.js';
import { MailTransport, WAITED_FOR_MS } from '../platform/mailer/mail-transport.js';
import { passwordWarning } from '../platform/mailer/smtp-url.js';
import { Address } from '../sign-in/sign-in.input.js';
import { printable } from './client/client-error.js';

interface TestResult {
  ok: boolean;
  to: string;
  transport: 'smtp' | 'file';
  message: string;
  file?: string;
  error?: string;
  smtp_status?: number;
  detail?: string;
  warning?: string;
}

/** Needs no database, so it also works before the first start. */
export async function testMail(
  address: string,
  settings: Settings = new Settings(readEnvironment()),
): Promise<{ json: TestResult; text: string }> {
  const { email: to } = readInput(Address, { email: address });
  const id = newId('mail');
  const paragraphs = ['You ran "formhold mail test". If you can read this, mail from Formhold arrives.'];
  const mail = { ...noticeMail({ to, subject: 'A test mail from Formhold', paragraphs }), id };
  const transport = new MailTransport(settings);
  const { failure } = await transport.send(mail, { withinMs: WAITED_FOR_MS });
  await transport.onApplicationShutdown();

  const file = failure || settings.sendsMail ? undefined : join(settings.mailFolder, `${id}.eml`);
  const success = file
    ? `No mail was sent, because SMTP_URL is not set. It was only written to the file ${file}.`
    : `The mail server took a mail from ${settings.mailFrom.address} to ${to}. Look in the junk folder too.`;
  const json: TestResult = {
    ok: !failure,
    to,
    transport: settings.sendsMail ? 'smtp' : 'file',
    message: failure ? `${failure.summary} ${failure.remedy}` : success,
    file,
    error: failure?.cause,
    smtp_status: failure?.smtpStatus,
    detail: failure?.detail,
    warning: passwordWarning(settings.smtpUrl),
  };
  const lines = [
    json.message,
    json.detail && `Details: ${json.detail}`,
    json.warning && `Warning: ${json.warning}`,
  ];
  return { json, text: printable(lines.filter(Boolean).join('\n')) };
}
