import type { ReactElement, ReactNode } from 'react';

export type Tone = 'plain' | 'good' | 'warn' | 'bad';

export function Tag({ tone = 'plain', children }: { tone?: Tone; children: ReactNode }): ReactElement {
  return <span className={`tag ${tone}`}>{children}</span>;
}
