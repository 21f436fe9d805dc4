import type { VNode } from 'preact';
import { Layout, Notice } from '../platform/pages/layout.js';
import { MailNote, type MailNoteProps } from '../platform/pages/mail-note.js';

export function PayPage({ teamName, sendsMail }: { teamName: string } & MailNoteProps): VNode {
  return (
    <Layout title="Activate your form">
      <h1>Activate your form</h1>
      <p>With a subscription for {teamName}, every submission is mailed to you, the held ones too.</p>
      <MailNote sendsMail={sendsMail} />
      <p class="muted">Stripe shows the price before you pay.</p>
      <form method="post">
        <button type="submit">Continue to payment</button>
      </form>
    </Layout>
  );
}

export function PaidPage({ sendsMail }: MailNoteProps): VNode {
  return (
    <Notice title="Thank you" tone="good">
      <p>Your form is live once Stripe has confirmed the payment. Held submissions are then mailed to you.</p>
      <MailNote sendsMail={sendsMail} />
    </Notice>
  );
}

export function CancelPage(): VNode {
  return (
    <Layout title="End your subscription?">
      <h1>End your subscription?</h1>
      <p>It runs to the end of the paid period and is not renewed. Nothing is deleted.</p>
      <form method="post">
        <button type="submit">End the subscription</button>
      </form>
    </Layout>
  );
}

export function CancelledPage({ end }: { end: Date | null }): VNode {
  return (
    <Notice title="Your subscription will not be renewed" tone="good">
      {end && <p>It ends on {end.toISOString().slice(0, 10)} (UTC).</p>}
    </Notice>
  );
}
