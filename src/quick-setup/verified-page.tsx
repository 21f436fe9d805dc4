import type { VNode } from 'preact';
import type { Notice } from '../platform/mailer/mail-layout.js';
import { Layout } from '../platform/pages/layout.js';
import { MailNote } from '../platform/pages/mail-note.js';
import type { Handler } from './setup.input.js';
import { FREE_SUBMISSIONS, UNPAID_DAYS } from './terms.js';

const STANDING: Partial<Record<Handler['status'], string>> = {
  live: 'Your form is live, and its submissions are mailed to you.',
  queuing: `The first ${FREE_SUBMISSIONS} submissions are mailed to you, and later ones are held until you pay. An unpaid form is deleted after ${UNPAID_DAYS} days.`,
  suspended: 'The subscription has ended. Submissions are held until you pay again.',
};

export function VerifiedPage(
  { status }: Handler,
  snippet: string,
  payment: Notice['action'],
  sendsMail: boolean,
): VNode {
  return (
    <Layout title="Address verified">
      <h1>Address verified</h1>
      <p class="muted">{STANDING[status]}</p>
      <MailNote sendsMail={sendsMail} />
      {status !== 'live' && payment && (
        <p>
          <a class="button" href={payment.url}>
            {payment.label}
          </a>
        </p>
      )}
      <h2>Paste this into your site</h2>
      <pre class="copy">{snippet}</pre>
      <p class="muted">
        To read submissions or change the form, <a href="/app/">open the dashboard</a>. If you have no
        password yet, ask for a reset link there.
      </p>
    </Layout>
  );
}
