import { Button, Group, Stack, Text, Textarea } from '@mantine/core';
import { type ReactElement, type ReactNode, useState } from 'react';
import { api, fieldError } from '../../../api/client';
import { useAction } from '../../../api/queries';
import { FormDialog } from '../../../kit/dialogs';
import { NoMail } from '../../../kit/no-mail';
import { Tag, type Tone } from '../../../kit/tag';
import { Time } from '../../../kit/time';
import { useSendsMail, useSession } from '../../../shell/session';
import { showAnswered } from '../queries';
import type { Submission } from '../submission';
import { ONLY_FILED, wasOnlyFiled } from './outcome';
import { Part, type PartProps } from './part';
import { explained } from './reasons';

const STATES: Record<string, [string, Tone]> = {
  pending: ['Sending', 'plain'],
  completed: ['Draft', 'plain'],
  sent: ['Sent', 'good'],
  failed: ['Failed', 'bad'],
};

function Editor({ submission, draft }: { submission: Submission; draft: string }): ReactElement {
  const sendsMail = useSendsMail();
  const [content, setContent] = useState(draft);
  const [asking, setAsking] = useState(false);
  const send = useAction(
    () => {
      const path = { form: submission.form_id, id: submission.id };
      return showAnswered(
        api.POST('/api/v1/forms/{form}/submissions/{id}/send-reply', {
          params: { path },
          body: { content },
          parseAs: 'text',
        }),
      );
    },
    { inline: true, onSuccess: () => setAsking(false) },
  );
  return (
    <>
      <Textarea
        aria-label="Reply text"
        description="Written by a model. Check it before you send it."
        dir="auto"
        rows={7}
        resize="vertical"
        value={content}
        error={fieldError(send.error, 'content')}
        onChange={({ target }) => setContent(target.value)}
      />
      <Button size="xs" ml="auto" disabled={!content.trim()} onClick={() => setAsking(true)}>
        Send reply
      </Button>
      {asking && (
        <FormDialog
          title="Send this reply?"
          submitLabel="Send"
          action={send}
          onSubmit={() => send.mutate()}
          onClose={() => setAsking(false)}
        >
          {sendsMail ? (
            <Text>It is mailed to the address in the submission, and cannot be taken back.</Text>
          ) : (
            <NoMail>The visitor will not get this reply.</NoMail>
          )}
        </FormDialog>
      )}
    </>
  );
}

export function Reply({ submission }: PartProps): ReactNode {
  const { can } = useSession();
  const sendsMail = useSendsMail();
  const { reply } = submission;
  if (!reply) return null;
  const isSendable =
    ['completed', 'failed'].includes(reply.status) || (reply.transport === 'file' && sendsMail);
  const [label, tone] = wasOnlyFiled(reply, sendsMail) ? ONLY_FILED : (STATES[reply.status] ?? []);
  return (
    <Part title="Reply">
      <Stack gap="xs">
        <Group gap="xs">
          <Tag tone={tone}>{label}</Tag>
          {reply.replied_at && (
            <Text c="dimmed" fz="xs">
              <Time at={reply.replied_at} />
            </Text>
          )}
          {reply.reason && <Text c="dimmed">{explained(reply.reason)}</Text>}
        </Group>
        {!sendsMail && <NoMail>No reply reaches the visitor.</NoMail>}
        {reply.content &&
          (isSendable && can('submissions:write') ? (
            <Editor submission={submission} draft={reply.content} />
          ) : (
            <Text dir="auto" style={{ whiteSpace: 'pre-wrap' }}>
              {reply.content}
            </Text>
          ))}
      </Stack>
    </Part>
  );
}
