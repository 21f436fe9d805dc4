import type { ReactNode } from 'react';
import { NoMail } from '../../../kit/no-mail';
import { useSendsMail } from '../../../shell/session';
import { Outcome } from './outcome';
import { Part, type PartProps } from './part';

export function Mails({ submission: { mails } }: PartProps): ReactNode {
  const sendsMail = useSendsMail();
  if (mails.length === 0) return null;
  return (
    <Part title="Mail">
      {!sendsMail && <NoMail />}
      <ul>
        {mails.map((mail, index) => (
          <Outcome
            key={index}
            {...mail}
            status={mail.status === 'sent' && !sendsMail ? 'filed' : mail.status}
            name={mail.kind === 'notification' ? 'Notification' : 'Automatic reply'}
            at={mail.sent_at}
          />
        ))}
      </ul>
    </Part>
  );
}
