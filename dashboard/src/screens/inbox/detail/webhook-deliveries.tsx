import { Text } from '@mantine/core';
import { useTimeout } from '@mantine/hooks';
import { type ReactElement, type ReactNode, useState } from 'react';
import { answerOf, api } from '../../../api/client';
import { useList } from '../../../api/queries';
import { LoadedList } from '../../../kit/states';
import { useSession } from '../../../shell/session';
import { Outcome } from './outcome';
import { Part, type PartProps } from './part';

function Deliveries({ form, id }: { form: string; id: string }): ReactElement {
  const list = useList(['inbox', 'deliveries', id], (cursor) =>
    answerOf(
      api.GET('/api/v1/forms/{form}/submissions/{id}/deliveries', {
        params: { path: { form, id }, query: { cursor } },
      }),
    ),
  );
  return (
    <LoadedList list={list} empty={<Text c="dimmed">No deliveries on record.</Text>}>
      {(deliveries) => (
        <ul>
          {deliveries.map(({ webhook, ...delivery }) => (
            <Outcome
              key={delivery.id}
              {...delivery}
              at={delivery.delivered_at}
              name={`${webhook.label ?? webhook.host}${delivery.replay_of ? ' (replay)' : ''}`}
            />
          ))}
        </ul>
      )}
    </LoadedList>
  );
}

export function WebhookDeliveries({ submission }: PartProps): ReactNode {
  // Stepping past a submission should not spend a call.
  const [lingered, setLingered] = useState(false);
  useTimeout(() => setLingered(true), 600, { autoInvoke: true });
  if (!useSession().can('webhooks:read')) return null;
  return (
    <Part title="Webhooks">
      {lingered ? (
        <Deliveries form={submission.form_id} id={submission.id} />
      ) : (
        <Text c="dimmed">Loading…</Text>
      )}
    </Part>
  );
}
