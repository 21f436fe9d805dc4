import { Button, Code, SimpleGrid, Switch, Text, TextInput } from '@mantine/core';
import { type ReactElement, useState } from 'react';
import { Navigate, useParams } from 'react-router';
import { useOpenForm } from '../../api/forms';
import { FormDialog, SecretDialog } from '../../kit/dialogs';
import { type Changes, textOrNull, useDraft, useSave } from './draft';
import { SettingsSection } from './settings-section';

export function GeneralSection(): ReactElement {
  const form = useOpenForm();
  const { form: reference } = useParams();
  const [token, setToken] = useState<string>();
  const [renewing, setRenewing] = useState(false);
  const isPrivate = form.visibility === 'private';
  const draft = useDraft(
    {
      name: form.name,
      collection: form.collection ?? '',
      public_id: form.public_id,
      open: form.status === 'published',
      needsToken: isPrivate,
    },
    '',
    ({ submission_token }) => setToken(submission_token),
  );
  const renew = useSave(({ submission_token }) => {
    setRenewing(false);
    setToken(submission_token);
  });
  // A URL with the public id would stop working once that id is changed here.
  if (reference !== form.id) return <Navigate to={`/forms/${form.id}/settings`} replace />;

  const { name, collection, public_id, open, needsToken } = draft.edits;
  const changes: Changes = { name, public_id, collection: textOrNull(collection) };
  if (open !== undefined) changes.status = open ? 'published' : 'closed';
  if (needsToken !== undefined) changes.visibility = needsToken ? 'private' : 'public';
  return (
    <>
      <SettingsSection
        title="General"
        draft={draft}
        changes={changes}
        warning={
          public_id !== undefined &&
          `Posts to ${form.endpoint} will be refused. Update every site that uses this address.`
        }
        actions={
          isPrivate && (
            <Button variant="default" size="xs" onClick={() => setRenewing(true)}>
              Renew token
            </Button>
          )
        }
      >
        <SimpleGrid cols={{ base: 1, sm: 2 }}>
          <TextInput label="Name" {...draft.text('name')} />
          <TextInput label="Collection" placeholder="None" {...draft.text('collection')} />
        </SimpleGrid>
        <TextInput
          label="Public id"
          description="The end of the form's address: 3 to 32 lowercase letters, digits and hyphens."
          {...draft.text('public_id')}
        />
        <Switch label="Open for submissions" {...draft.flag('open')} />
        <Switch
          label="Private"
          description="Each post needs a submission token, and there is no hosted page."
          {...draft.flag('needsToken')}
        />
      </SettingsSection>
      {renewing && (
        <FormDialog
          title="Renew the submission token?"
          submitLabel="Renew"
          danger
          action={renew}
          onSubmit={() => renew.mutate({ rotate_submission_token: true })}
          onClose={() => setRenewing(false)}
        >
          <Text>The current token stops working at once.</Text>
        </FormDialog>
      )}
      {token && (
        <SecretDialog title="Submission token" secret={token} onClose={() => setToken(undefined)}>
          <Text>
            Send it with each post as <Code>Authorization: Bearer …</Code>
          </Text>
        </SecretDialog>
      )}
    </>
  );
}
