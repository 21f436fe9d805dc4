import { TextInput } from '@mantine/core';
import type { ReactElement } from 'react';
import { useOpenForm } from '../../api/forms';
import { numberOrNull, useDraft } from './draft';
import { SettingsSection } from './settings-section';

export function VersionsSection(): ReactElement {
  const form = useOpenForm();
  const draft = useDraft({ min_version: String(form.min_version ?? '') });
  return (
    <SettingsSection
      title="Versions"
      description={`Each change to the fields makes a new version. This is version ${form.version}.`}
      draft={draft}
      changes={{ min_version: numberOrNull(draft.edits.min_version) }}
    >
      <TextInput
        label="Oldest accepted version"
        description="Posts to older versions are refused. Leave it empty to accept all."
        type="number"
        min={1}
        {...draft.text('min_version')}
      />
    </SettingsSection>
  );
}
