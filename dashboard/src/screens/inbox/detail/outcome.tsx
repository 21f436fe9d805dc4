import { Group, Text } from '@mantine/core';
import type { ReactElement } from 'react';
import { Tag, type Tone } from '../../../kit/tag';
import { Time } from '../../../kit/time';

/** An older record does not say so itself, but a server that sends no mail cannot have sent it. */
export function wasOnlyFiled(mail: { status: string; transport?: string }, sendsMail: boolean): boolean {
  return mail.status === 'sent' && (mail.transport === 'file' || !sendsMail);
}

export const ONLY_FILED: [string, Tone] = ['Written to a file', 'warn'];

const STATUSES: Record<string, [string, Tone]> = {
  sent: ['Sent', 'good'],
  filed: ONLY_FILED,
  succeeded: ['Delivered', 'good'],
  failed: ['Retrying', 'warn'],
  dead: ['Failed', 'bad'],
};

interface OutcomeProps {
  name: string;
  status: string;
  attempts: number;
  error: string | null;
  at: string | null;
}

/** How far one mail or webhook delivery has come. */
export function Outcome({ name, status, attempts, error, at }: OutcomeProps): ReactElement {
  const [label, tone] = STATUSES[status] ?? [status.charAt(0).toUpperCase() + status.slice(1), 'plain'];
  return (
    <li>
      <Group gap="xs" wrap="nowrap" py={4}>
        <Text flex={1}>{name}</Text>
        {at && (
          <Text c="dimmed" fz="xs">
            <Time at={at} />
          </Text>
        )}
        <Tag tone={tone}>{label}</Tag>
      </Group>
      {error && (
        <Text c="dimmed" fz="xs">
          {error} {attempts > 1 && `Tried ${attempts} times.`}
        </Text>
      )}
    </li>
  );
}
