import type { ComponentChildren } from 'preact';
import type { Autoresponder, Form } from '../forms/form.entity.js';
import { mailHtml } from '../platform/mailer/mail-layout.js';
import type { Mail } from '../platform/mailer/mail.js';
import { type Answer, answerText } from '../schemas/answers.js';
import type { Translation } from '../submissions/enrichment-results.js';
import type { MailHints } from '../submissions/submission.entity.js';
import { fillTemplate, shortened } from './template.js';
import { visitorAddress } from './visitor-address.js';

const MAX_SUBJECT_LENGTH = 250;
const MAX_NAME_LENGTH = 100;
const LABEL = 'margin:16px 0 2px;color:#5c5f66;font-size:13px;font-weight:600';

interface FileLink {
  original_name: string;
  signed_url: string;
}

export interface MailContent {
  form: Pick<Form, 'name' | 'notifications'>;
  fields: Answer[];
  files: FileLink[];
  hints: MailHints;
  translation?: Translation | null;
}

/** Each answer, followed by its translation where that differs. */
function labelledTexts({ fields, translation }: MailContent): { label: string; text: string }[] {
  const translated = new Map(Object.entries(translation?.payload ?? {}));
  return fields.flatMap((field) => {
    const original = { label: field.label, text: answerText(field) };
    const value = field.value === null ? undefined : translated.get(field.name);
    const text = value === undefined ? original.text : answerText({ ...field, value });
    if (text === original.text) return [original];
    return [original, { label: `${field.label} (machine translation, ${translation!.language})`, text }];
  });
}

function withLineBreaks(text: string): ComponentChildren {
  return text.split(/\r\n|[\r\n]/).map((line, index) => [index > 0 && <br />, line]);
}

function firstSubject(...choices: (string | undefined)[]): string {
  const lines = choices.map((choice) => choice?.replace(/[\p{Cc}\s]+/gu, ' ').trim());
  return shortened(lines.find(Boolean) ?? '', MAX_SUBJECT_LENGTH);
}

/** The mail to the team. Its headers name only those in `confirmed`. */
export function notificationMail(content: MailContent, confirmed: string[]): Mail {
  const { form, fields, files, hints } = content;
  const { to, cc, bcc, subject } = form.notifications;
  const isConfirmed = (address: string): boolean => confirmed.includes(address);
  const heading = `New submission to ${form.name}`;
  const answers = labelledTexts(content);
  const paragraphs = [
    heading,
    ...answers.map(({ label, text }) => `${label}:${/[\r\n]/.test(text) ? '\n' : ' '}${text}`),
    ...files.map((file) => `${file.original_name}:\n${file.signed_url}`),
  ];
  return {
    to: to.filter(isConfirmed),
    cc: cc.filter(isConfirmed),
    bcc: bcc.filter(isConfirmed),
    replyTo: visitorAddress(fields, hints),
    fromName: hints.fromName && shortened(hints.fromName, MAX_NAME_LENGTH),
    subject: firstSubject(hints.subject, fillTemplate(subject ?? '', form.name, fields), heading),
    text: `${paragraphs.join('\n\n')}\n`,
    html: mailHtml(heading, [
      answers.map(({ label, text }) => [<div style={LABEL}>{label}</div>, <div>{withLineBreaks(text)}</div>]),
      files.length > 0 && <div style={LABEL}>Files</div>,
      files.map((file) => (
        <div>
          <a href={file.signed_url}>{file.original_name}</a>
        </div>
      )),
    ]),
    headers: { 'Auto-Submitted': 'auto-generated' },
    bulk: true,
  };
}

export function autoresponseMail({ form, fields }: MailContent, template: Autoresponder, to: string): Mail {
  const subject = firstSubject(fillTemplate(template.subject, form.name, fields), form.name);
  return visitorMail(to, subject, fillTemplate(template.body, form.name, fields));
}

export function visitorMail(to: string, title: string, body: string): Mail {
  const subject = firstSubject(title);
  return {
    to,
    subject,
    text: `${body}\n`,
    html: mailHtml(subject, <div>{withLineBreaks(body)}</div>),
    headers: { 'Auto-Submitted': 'auto-replied', 'X-Auto-Response-Suppress': 'All' },
    bulk: true,
  };
}
