import type { ReactNode } from 'react';
import { Outcome } from './outcome';
import { Part, type PartProps } from './part';

export function Mails({ submission: { mails } }: PartProps): ReactNode {
  if (mails.length === 0) return null;
  return (
    <Part title="Mail">
      <ul>
        {mails.map((mail, index) => (
          <Outcome
            key={index}
            {...mail}
            name={mail.kind === 'notification' ? 'Notification' : 'Automatic reply'}
            at={mail.sent_at}
          />
        ))}
      </ul>
    </Part>
  );
}
