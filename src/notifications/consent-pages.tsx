import type { VNode } from 'preact';
import { Layout, Notice } from '../platform/pages/layout.js';
import { MailNote, type MailNoteProps } from '../platform/pages/mail-note.js';

/** Mail scanners open links, so only this page's form does anything. */
export function ConsentPage({
  address,
  team,
  sendsMail,
}: { address: string; team: string } & MailNoteProps): VNode {
  return (
    <Layout title="Receive form notifications?">
      <h1>Receive form notifications?</h1>
      <p class="muted">
        The team “{team}” wants to send the submissions of its forms to {address}.
      </p>
      <MailNote sendsMail={sendsMail} />
      <form method="post">
        <button>Confirm</button>
      </form>
    </Layout>
  );
}

export function ConfirmedPage({ sendsMail }: MailNoteProps): VNode {
  return (
    <Notice title="Your address is confirmed" tone="good">
      <p class="muted">New submissions will be sent to you.</p>
      <MailNote sendsMail={sendsMail} />
    </Notice>
  );
}
