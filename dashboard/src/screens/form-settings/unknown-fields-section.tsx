import { Switch } from '@mantine/core';
import type { ReactElement } from 'react';
import { useOpenForm } from '../../api/forms';
import { useDraft } from './draft';
import { SettingsSection } from './settings-section';

export function UnknownFieldsSection(): ReactElement {
  const form = useOpenForm();
  const draft = useDraft({ keeps: form.unknown_fields === 'keep' });
  return (
    <SettingsSection
      title="Unknown fields"
      description={
        form.schema
          ? 'What happens when a post carries a field that is not in the builder.'
          : 'This form has no fields yet, so it keeps whatever is posted either way.'
      }
      draft={draft}
      changes={{ unknown_fields: draft.values.keeps ? 'keep' : 'drop' }}
    >
      <Switch
        label="Keep them as extra fields"
        description="They are stored unchecked, and show with the other answers. Otherwise only their names are. Unknown files are never stored."
        {...draft.flag('keeps')}
      />
    </SettingsSection>
  );
}
