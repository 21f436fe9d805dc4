import { Switch, TextInput } from '@mantine/core';
import type { ReactElement } from 'react';
import { useOpenForm } from '../../api/forms';
import { numberOrNull, useDraft } from './draft';
import { SettingsSection } from './settings-section';

export function RetentionSection(): ReactElement {
  const form = useOpenForm();
  const draft = useDraft({ retention_days: String(form.retention_days ?? ''), store_ip: form.store_ip });
  const days = numberOrNull(draft.edits.retention_days);
  const shortened = typeof days === 'number' && days < (form.retention_days ?? Infinity);
  return (
    <SettingsSection
      title="Retention"
      draft={draft}
      changes={{ retention_days: days, store_ip: draft.edits.store_ip }}
      warning={
        shortened &&
        `Submissions older than ${days === 1 ? 'a day' : `${days} days`} will be deleted for good, including those already stored.`
      }
    >
      <TextInput
        label="Days to keep submissions"
        description="Leave it empty to keep them for good."
        type="number"
        min={1}
        {...draft.text('retention_days')}
      />
      <Switch label="Store visitors' IP addresses" {...draft.flag('store_ip')} />
    </SettingsSection>
  );
}
