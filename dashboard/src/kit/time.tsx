import type { ReactElement } from 'react';

const FULL = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' });
const THIS_YEAR = new Intl.DateTimeFormat(undefined, {
  month: 'short',
  day: 'numeric',
  hour: 'numeric',
  minute: '2-digit',
});

export const TIME_ZONE = FULL.resolvedOptions().timeZone;

export function Time({ at }: { at: string }): ReactElement {
  const date = new Date(at);
  const format = date.getFullYear() === new Date().getFullYear() ? THIS_YEAR : FULL;
  return (
    <time dateTime={at} title={FULL.format(date)} style={{ whiteSpace: 'nowrap' }}>
      {format.format(date)}
    </time>
  );
}
