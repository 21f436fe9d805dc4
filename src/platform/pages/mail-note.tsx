import type { VNode } from 'preact';

export interface MailNoteProps {
  sendsMail: boolean;
}

/** For a page that promises mail. It shows only on a server that cannot keep the promise. */
export function MailNote({ sendsMail }: MailNoteProps): VNode | null {
  if (sendsMail) return null;
  return (
    <p>
      <strong>This server sends no mail yet.</strong> Until its operator connects a mail server, mail is only
      written to files and reaches nobody.
    </p>
  );
}
