import { Text } from '@mantine/core';
import type { ReactElement, ReactNode } from 'react';
import { clip } from './clip';

/** Something to know or to mend, with the button that mends it. */
export function Notice({ action, children }: { action?: ReactNode; children: ReactNode }): ReactElement {
  return (
    <div role="note" className="notice">
      <div>{children}</div>
      {action}
    </div>
  );
}

/** What the API had to say about a save that went through. */
export function Warnings({ warnings = [] }: { warnings: string[] | undefined }): ReactNode {
  return warnings.map((warning) => (
    <div key={warning} role="alert" className="notice">
      {warning}
    </div>
  ));
}

const MOST_NAMED = 12;

/** Names within a sentence. Visitors can make them up, so both their number and their length are limited. */
export function Names({ names }: { names: string[] }): ReactElement {
  return (
    <>
      {names.slice(0, MOST_NAMED).map((name, index) => (
        <span key={index}>
          {index > 0 && ', '}
          <Text component="bdi" inherit fw={650}>
            {clip(name, 60)}
          </Text>
        </span>
      ))}
      {names.length > MOST_NAMED && ` and ${names.length - MOST_NAMED} more`}
    </>
  );
}
