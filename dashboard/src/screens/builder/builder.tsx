import { Box, Button, Group, Stack, Text } from '@mantine/core';
import { ListPlus } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import type { FieldType } from '../../../../src/schemas/field-types/registry';
import { useOpenForm } from '../../api/forms';
import { FormDialog } from '../../kit/dialogs';
import { Section } from '../../kit/page';
import { EmptyState, Failure, NotAllowed } from '../../kit/states';
import { useSession } from '../../shell/session';
import { AddFieldMenu } from './add-field-menu';
import './builder.css';
import { withKey } from './definition';
import { newField } from './draft';
import { faultsOf, faultsWithin } from './faults';
import { FieldList } from './field-list';
import { LeaveGuard } from './leave-guard';
import { MessagesEditor } from './messages-editor';
import { Preview } from './preview';
import { useBuilder } from './use-builder';

export function BuilderScreen(): ReactElement {
  return useSession().can('forms:write') ? <Builder /> : <NotAllowed />;
}

function Builder(): ReactElement {
  const form = useOpenForm();
  const { draft, definition, isDirty, hasSchema, isOvertaken, setDraft, discard, save } = useBuilder(form);
  const [openId, setOpenId] = useState<number>();
  const [asking, ask] = useState<'remove' | 'discard'>();
  const faults = faultsOf(definition);
  const isEmpty = draft.fields.length === 0;
  const add = (type: FieldType): void => {
    const entry = newField(type, draft.fields);
    setDraft({ ...draft, fields: [...draft.fields, entry] });
    setOpenId(entry.id);
  };
  const notices = [
    ...(isOvertaken ? ['The fields were changed elsewhere. Saving replaces those changes.'] : []),
    ...(save.data?.warnings ?? []),
  ];
  const unsaved = faults.size > 0 && !isEmpty ? 'Fix the errors to save' : 'Unsaved changes';

  return (
    <Stack>
      <Group gap="xs">
        <AddFieldMenu onAdd={add} />
        <Text c="dimmed" flex={1} ta="right" role="status">
          {isDirty && (
            <Box component="span" visibleFrom="xs">
              {unsaved}
            </Box>
          )}
        </Text>
        {isDirty && (
          <Button variant="default" onClick={() => ask('discard')}>
            Discard
          </Button>
        )}
        <Button
          disabled={isEmpty ? !hasSchema : faults.size > 0}
          loading={save.isPending}
          onClick={() => (isEmpty ? ask('remove') : save.mutate(definition))}
        >
          Save
        </Button>
      </Group>
      {!asking && <Failure error={save.error} />}
      {notices.map((notice) => (
        <div key={notice} role="alert" className="builder-notice">
          {notice}
        </div>
      ))}
      {isEmpty ? (
        <EmptyState
          icon={ListPlus}
          title="No fields yet"
          description="Without fields, the form keeps whatever is posted. Add some to check answers and get a hosted page."
        />
      ) : (
        <div className="builder">
          <Stack>
            {faults.has('schema.fields') && (
              <Failure error={new Error(`Too many fields. ${faults.get('schema.fields')}`)} />
            )}
            <FieldList
              fields={draft.fields}
              faults={faults}
              openId={openId}
              onOpen={setOpenId}
              onChange={(fields) => setDraft({ ...draft, fields })}
            />
            <MessagesEditor
              messages={draft.messages}
              faults={faultsWithin(faults, 'schema.messages')}
              onChange={(messages) => setDraft(withKey(draft, 'messages', messages))}
            />
            {hasSchema && (
              <Section
                title="Schema"
                description="Remove it to keep whatever is posted."
                actions={
                  <Button variant="default" onClick={() => ask('remove')}>
                    Remove schema
                  </Button>
                }
              >
                {null}
              </Section>
            )}
          </Stack>
          <Preview formId={form.id} json={faults.size > 0 ? null : JSON.stringify(definition)} />
        </div>
      )}
      {isDirty && <LeaveGuard />}
      {asking === 'remove' && (
        <FormDialog
          title="Remove the schema?"
          submitLabel="Remove"
          danger
          action={save}
          onSubmit={() => save.mutate(null, { onSuccess: () => ask(undefined) })}
          onClose={() => ask(undefined)}
        >
          <Text>
            The form will keep whatever is posted, and lose its hosted page. Submissions stay as they are.
          </Text>
        </FormDialog>
      )}
      {asking === 'discard' && (
        <FormDialog
          title="Discard your changes?"
          submitLabel="Discard"
          danger
          action={{ isPending: false, error: null }}
          onSubmit={() => {
            discard();
            ask(undefined);
          }}
          onClose={() => ask(undefined)}
        >
          <Text>The fields go back to how they were last saved.</Text>
        </FormDialog>
      )}
    </Stack>
  );
}
