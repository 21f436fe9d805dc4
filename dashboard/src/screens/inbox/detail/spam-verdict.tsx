import { Group, Text } from '@mantine/core';
import type { ReactElement } from 'react';
import { Tag } from '../../../kit/tag';
import { Part, type PartProps } from './part';

export function SpamVerdict({ submission: { status, spam } }: PartProps): ReactElement {
  return (
    <Part title="Spam check">
      <Group gap="xs">
        {status === 'spam' ? <Tag tone="warn">Spam</Tag> : <Tag>Not spam</Tag>}
        <Text c="dimmed">
          Score {spam.score.toLocaleString()} of 1{spam.reason && ` · ${spam.reason}`}
        </Text>
      </Group>
    </Part>
  );
}
