import { Button, Text } from '@mantine/core';
import { type ReactElement, useState } from 'react';
import { useNavigate } from 'react-router';
import { answerOf, api } from '../../api/client';
import { useOpenForm } from '../../api/forms';
import { queryClient, useAction } from '../../api/queries';
import { FormDialog } from '../../kit/dialogs';
import { Section } from '../../kit/page';

export function TrashSection(): ReactElement {
  const form = useOpenForm();
  const navigate = useNavigate();
  const [asking, setAsking] = useState(false);
  const trash = useAction(
    () => answerOf(api.DELETE('/api/v1/forms/{form}', { params: { path: { form: form.id } } })),
    {
      inline: true,
      success: 'Moved to the trash',
      refreshes: ['inbox'],
      onSuccess: () => {
        // Dropped rather than refreshed: a kept copy would still show the form on going back.
        queryClient.removeQueries({ queryKey: ['forms'] });
        void navigate('/forms');
      },
    },
  );
  return (
    <Section
      title="Trash"
      description="A form in the trash takes no submissions. You can restore it for 30 days."
      actions={
        <Button variant="default" c="var(--bad)" onClick={() => setAsking(true)}>
          Move to trash
        </Button>
      }
    >
      {asking && (
        <FormDialog
          title={`Move ${form.name} to the trash?`}
          submitLabel="Move to trash"
          danger
          action={trash}
          onSubmit={trash.mutate}
          onClose={() => setAsking(false)}
        >
          <Text>
            It stops taking submissions now. After 30 days, the form and its submissions are deleted for good.
          </Text>
        </FormDialog>
      )}
    </Section>
  );
}
