import { Button, Group, Stack, Text } from '@mantine/core';
import { type ReactElement, type ReactNode, useState } from 'react';
import { FormDialog } from '../../kit/dialogs';
import { Warnings } from '../../kit/notice';
import { Section } from '../../kit/page';
import { Failure } from '../../kit/states';
import type { Changes, Draft } from './draft';

interface SettingsSectionProps<Values> {
  title: string;
  description?: string;
  draft: Draft<Values>;
  changes: Changes;
  /** What saving would break or delete. With it, saving asks first. */
  warning?: string | false;
  /** Buttons that act on the saved form. */
  actions?: ReactNode;
  children: ReactNode;
}

export function SettingsSection<Values>({
  title,
  description,
  draft,
  changes,
  warning,
  actions,
  children,
}: SettingsSectionProps<Values>): ReactElement {
  const [asking, setAsking] = useState(false);
  const edited = Object.keys(draft.edits).length > 0;
  const save = (): void => draft.save.mutate(changes, { onSettled: () => setAsking(false) });
  return (
    <Section title={title} description={description} actions={actions}>
      <form
        onSubmit={(event) => {
          event.preventDefault();
          if (warning) setAsking(true);
          else save();
        }}
      >
        <Stack>
          {children}
          <Failure error={draft.save.error} />
          <Warnings warnings={draft.save.data?.warnings} />
          <Group justify="flex-end" gap="xs">
            {edited && (
              <Button variant="default" onClick={draft.discard}>
                Discard
              </Button>
            )}
            <Button type="submit" disabled={!edited} loading={draft.save.isPending}>
              Save
            </Button>
          </Group>
        </Stack>
      </form>
      {asking && (
        <FormDialog
          title="Save this change?"
          submitLabel="Save change"
          danger
          action={{ isPending: draft.save.isPending, error: null }}
          onSubmit={save}
          onClose={() => setAsking(false)}
        >
          <Text>{warning}</Text>
        </FormDialog>
      )}
    </Section>
  );
}
