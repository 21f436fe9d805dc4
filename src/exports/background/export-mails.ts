import { noticeMail } from '../../platform/mailer/mail-layout.js';
import type { Mail } from '../../platform/mailer/mail.js';

export function readyMail(to: string, formName: string, url: string): Mail {
  return noticeMail({
    to,
    subject: 'Your export is ready',
    paragraphs: [
      `The submissions of “${formName}” are ready to download.`,
      'The link gives one download within 24 hours, to anyone who has it.',
    ],
    action: { label: 'Download the export', url },
  });
}

export function failedMail(to: string, formName: string, reason: string): Mail {
  return noticeMail({
    to,
    subject: 'Your export failed',
    paragraphs: [`The submissions of “${formName}” could not be exported.`, reason],
  });
}
