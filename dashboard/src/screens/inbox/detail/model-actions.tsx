import { Button, Group, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { api } from '../../../api/client';
import { notify, useAction } from '../../../api/queries';
import { Tag, type Tone } from '../../../kit/tag';
import { useSession } from '../../../shell/session';
import { showAnswered } from '../queries';
import type { Submission } from '../submission';
import { Part, type PartProps } from './part';
import { explained } from './reasons';

type Task = 'translate' | 'analyze-spam' | 'draft-reply';

const STATES: Record<string, [string, Tone]> = {
  pending: ['Waiting', 'plain'],
  processing: ['Running', 'plain'],
  completed: ['Completed', 'good'],
  skipped: ['Skipped', 'warn'],
  failed: ['Failed', 'bad'],
};

const OUTCOMES: Record<Task, (result: Submission) => string> = {
  translate: ({ translation }) => (translation ? 'Translated' : 'Nothing needed translating'),
  'analyze-spam': ({ status }) => (status === 'spam' ? 'It is in the spam folder' : 'It is not spam'),
  'draft-reply': ({ reply }) => (reply?.content ? 'The draft is ready' : 'No reply was written'),
};

/** How far the model has come, and what it can still be asked for. */
export function ModelActions({ submission, form }: PartProps): ReactNode {
  const { id, form_id, processing, translation, reply } = submission;
  const { me, can } = useSession();
  const options = { params: { path: { form: form_id, id } }, parseAs: 'text' } as const;
  const run = useAction(
    (task: Task) => showAnswered(api.POST(`/api/v1/forms/{form}/submissions/{id}/${task}`, options)),
    { refreshes: ['usage'], onSuccess: (result, task) => notify(OUTCOMES[task](result)) },
  );
  const refresh = useAction(() => showAnswered(api.GET('/api/v1/forms/{form}/submissions/{id}', options)));
  const mayAsk = me.features.ai && can('submissions:write');
  if (!processing && !mayAsk) return null;

  const [label, tone] = STATES[processing?.status ?? ''] ?? [];
  const isUnderWay = processing?.status === 'pending' || processing?.status === 'processing';
  const offer = (task: Task, text: string): ReactNode => (
    <Button
      variant="default"
      size="xs"
      loading={run.isPending && run.variables === task}
      disabled={run.isPending}
      onClick={() => run.mutate(task)}
    >
      {text}
    </Button>
  );
  return (
    <Part title="AI features">
      {processing && (
        <Group gap="xs" mb={mayAsk ? 'sm' : 0}>
          <Tag tone={tone}>{label}</Tag>
          {processing.reason && <Text c="dimmed">{explained(processing.reason)}</Text>}
          {isUnderWay && (
            <Button variant="default" size="xs" loading={refresh.isPending} onClick={() => refresh.mutate()}>
              Check again
            </Button>
          )}
        </Group>
      )}
      {mayAsk && !isUnderWay && (
        <Group gap="xs">
          {!translation && offer('translate', 'Translate')}
          {offer('analyze-spam', 'Check for spam')}
          {form?.ai.reply && !reply?.content && offer('draft-reply', 'Draft a reply')}
        </Group>
      )}
    </Part>
  );
}
