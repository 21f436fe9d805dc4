import { Drawer, Group, List, Stack, Text, TextInput, Title } from '@mantine/core';
import { type ReactElement, useState } from 'react';
import { fieldError } from '../../api/client';
import { notify, useAction } from '../../api/queries';
import { FormDialog } from '../../kit/dialogs';
import { Tag } from '../../kit/tag';
import { Time, TIME_ZONE } from '../../kit/time';
import { Exchange } from './exchange';
import { type Delivery, useHooksApi } from './hooks-api';
import { describeAttempt, STATUSES } from './wording';

export function DeliveryDrawer({
  delivery,
  onClose,
}: {
  delivery: Delivery;
  onClose: () => void;
}): ReactElement {
  const { label, tone } = STATUSES[delivery.status];
  return (
    <Drawer opened size="lg" title={delivery.event_type} onClose={onClose}>
      <Stack gap="lg">
        <Group gap="xs">
          <Tag tone={tone}>{label}</Tag>
          <Text c="dimmed" ff="monospace" size="xs">
            {delivery.event_id}
          </Text>
        </Group>
        <Stack gap={6}>
          <Title order={3}>Attempts</Title>
          {delivery.attempts === 0 ? (
            <Text c="dimmed">{delivery.error ?? 'None yet.'}</Text>
          ) : (
            <List type="ordered" spacing={6}>
              {delivery.attempt_log.map((attempt, index) => (
                <List.Item key={index}>
                  <Text span c="dimmed" mr="xs">
                    <Time at={attempt.started_at} />
                  </Text>{' '}
                  {describeAttempt(attempt)}
                </List.Item>
              ))}
            </List>
          )}
        </Stack>
        <Exchange of={delivery} />
      </Stack>
    </Drawer>
  );
}

function localTimeYesterday(): string {
  const date = new Date(Date.now() - 86_400_000);
  return new Date(date.getTime() - date.getTimezoneOffset() * 60_000).toISOString().slice(0, 16);
}

export function ReplayDeadDialog({ hookId, onClose }: { hookId: string; onClose: () => void }): ReactElement {
  const hooks = useHooksApi();
  const [since, setSince] = useState(localTimeYesterday);
  const replay = useAction(() => hooks.replayDead(hookId, new Date(since).toISOString()), {
    inline: true,
    refreshes: ['webhooks'],
    onSuccess: ({ replayed }) => {
      notify(
        replayed === 0
          ? 'No dead deliveries since then'
          : `${replayed} ${replayed === 1 ? 'replay' : 'replays'} queued`,
      );
      onClose();
    },
  });
  return (
    <FormDialog
      title="Replay dead deliveries"
      submitLabel="Replay all"
      action={replay}
      onSubmit={() => replay.mutate()}
      onClose={onClose}
    >
      <Text>Each event that is still dead is sent once more, with the webhook's present settings.</Text>
      <TextInput
        type="datetime-local"
        label="Since"
        description={`In ${TIME_ZONE}`}
        max="9999-12-31T00:00"
        required
        withAsterisk={false}
        data-autofocus
        value={since}
        onChange={({ target }) => setSince(target.value)}
        error={fieldError(replay.error, 'since')}
      />
    </FormDialog>
  );
}
