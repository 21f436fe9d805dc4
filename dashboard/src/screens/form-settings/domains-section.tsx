import { Switch, Textarea, TextInput } from '@mantine/core';
import type { ReactElement } from 'react';
import { useOpenForm } from '../../api/forms';
import { listOf, textOrNull, useDraft } from './draft';
import { SettingsSection } from './settings-section';

export function DomainsSection(): ReactElement {
  const form = useOpenForm();
  const draft = useDraft({
    allowed_domains: form.allowed_domains.join('\n'),
    allow_localhost: form.allow_localhost,
    redirect_url: form.redirect_url ?? '',
  });
  const { allowed_domains, allow_localhost, redirect_url } = draft.edits;
  return (
    <SettingsSection
      title="Domains and redirect"
      draft={draft}
      changes={{
        allowed_domains: listOf(allowed_domains),
        allow_localhost,
        redirect_url: textOrNull(redirect_url),
      }}
    >
      <Textarea
        label="Allowed domains"
        description="One a line; *.example.com covers subdomains. Empty allows every site."
        rows={3}
        resize="vertical"
        {...draft.text('allowed_domains')}
      />
      <Switch label="Also allow localhost" {...draft.flag('allow_localhost')} />
      <TextInput
        label="Redirect URL"
        description="Where a browser goes after submitting. Empty shows a thank-you page."
        {...draft.text('redirect_url')}
      />
    </SettingsSection>
  );
}
