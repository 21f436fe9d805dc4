import { Switch, Textarea, TextInput } from '@mantine/core';
import type { ReactElement } from 'react';
import { useOpenForm } from '../../api/forms';
import { useDraft } from './draft';
import { SettingsSection } from './settings-section';

export function AutoresponderSection(): ReactElement {
  const { autoresponder } = useOpenForm();
  const draft = useDraft(
    {
      on: autoresponder !== null,
      subject: autoresponder?.subject ?? 'We received your message',
      body: autoresponder?.body ?? '',
    },
    'autoresponder.',
  );
  const { on, subject, body } = draft.values;
  return (
    <SettingsSection
      title="Autoresponder"
      draft={draft}
      changes={{ autoresponder: on ? { subject, body } : null }}
    >
      <Switch label="Send the visitor a reply" {...draft.flag('on')} />
      {on && (
        <>
          <TextInput label="Subject" {...draft.text('subject')} />
          <Textarea
            label="Message"
            description="Plain text. May hold {{field}} and {{form.name}}."
            rows={5}
            resize="vertical"
            {...draft.text('body')}
          />
        </>
      )}
    </SettingsSection>
  );
}
