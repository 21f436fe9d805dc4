import { Anchor } from '@mantine/core';
import type { ReactElement, ReactNode } from 'react';
import { Notice } from './notice';

/** For every screen that speaks of mail, on a server without `SMTP_URL`. `children` say what follows there. */
export function NoMail({ children }: { children?: ReactNode }): ReactElement {
  return (
    <Notice>
      <strong>This server sends no mail.</strong> It only writes it to files, until its operator{' '}
      <Anchor
        href="/manual/tutorial#5-connect-a-mail-server"
        target="_blank"
        inherit
        c="inherit"
        underline="always"
      >
        connects a mail server
      </Anchor>
      . {children}
    </Notice>
  );
}
