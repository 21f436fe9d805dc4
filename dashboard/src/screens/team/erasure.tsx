import { Text } from '@mantine/core';
import type { ReactElement } from 'react';
import { answerOf, api } from '../../api/client';
import { notify, queryClient, useAction } from '../../api/queries';
import { FormDialog } from '../../kit/dialogs';
import { Section } from '../../kit/page';
import { OneFieldForm } from './one-field-form';

const counted = (count: number): string => `${count.toLocaleString()} submission${count === 1 ? '' : 's'}`;

async function requestErasure(email: string, dry_run: boolean): Promise<number> {
  return (await answerOf(api.POST('/api/v1/erasures', { body: { email, dry_run } }))).data.submissions;
}

function EraseDialog({
  email,
  count,
  onClose,
}: {
  email: string;
  count: number;
  onClose: () => void;
}): ReactElement {
  const erase = useAction(() => requestErasure(email, false), {
    inline: true,
    onSuccess: (erased) => {
      // Dropped, not refreshed: no other screen may show the person's text again from the cache.
      queryClient.removeQueries({ type: 'inactive' });
      notify(`Erased ${counted(erased)}`);
      onClose();
    },
  });
  return (
    <FormDialog
      title="Erase a person"
      submitLabel={`Erase ${counted(count)}`}
      danger
      action={erase}
      onSubmit={() => erase.mutate()}
      onClose={onClose}
    >
      <Text>
        {email} appears in {counted(count)}. Erasing also deletes their files and webhook logs, and cannot be
        undone.
      </Text>
      <Text c="dimmed">It cannot reach sent mail, delivered webhooks, downloaded exports or backups.</Text>
    </FormDialog>
  );
}

export function Erasure(): ReactElement {
  const search = useAction((email: string) => requestErasure(email, true), { inline: true });
  return (
    <Section
      title="Erase a person"
      description="Finds every submission that holds an address, in all forms, spam and the trash. You see the count before anything is deleted."
    >
      <OneFieldForm
        name="email"
        label="Email address"
        type="email"
        submitLabel="Find submissions"
        action={search}
      />
      {search.data === 0 && <Text role="status">No submission holds {search.variables}.</Text>}
      {search.isSuccess && search.data > 0 && (
        <EraseDialog email={search.variables} count={search.data} onClose={() => search.reset()} />
      )}
    </Section>
  );
}
