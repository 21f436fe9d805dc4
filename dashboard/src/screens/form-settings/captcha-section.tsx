import { NativeSelect, TextInput } from '@mantine/core';
import type { ReactElement } from 'react';
import type { Shapes } from '../../api/client';
import { useOpenForm } from '../../api/forms';
import { numberOrNull, textOrNull, useDraft } from './draft';
import { SettingsSection } from './settings-section';

const PROVIDERS = [
  { value: '', label: 'None' },
  { value: 'altcha', label: 'ALTCHA (built in, no third party)' },
  { value: 'turnstile', label: 'Cloudflare Turnstile' },
  { value: 'hcaptcha', label: 'hCaptcha' },
  { value: 'recaptcha', label: 'Google reCAPTCHA' },
];
const NO_KEYS = { site_key: '', secret: '', min_score: '' };

export function CaptchaSection(): ReactElement {
  const { captcha } = useOpenForm().spam;
  const saved = {
    provider: String(captcha?.provider ?? ''),
    site_key: captcha?.site_key ?? '',
    secret: '',
    min_score: String(captcha?.min_score ?? ''),
  };
  const draft = useDraft(saved, 'spam.captcha.');
  const { provider, site_key, secret, min_score } = draft.values;
  const wanted = {
    provider: provider as Shapes['CaptchaResource']['provider'],
    site_key: textOrNull(site_key),
    secret: secret || undefined,
    min_score: numberOrNull(min_score),
  };
  return (
    <SettingsSection
      title="Captcha"
      description="Your page must show the widget, so copy the snippet again after a change."
      draft={draft}
      changes={{ spam: { captcha: provider ? wanted : null } }}
    >
      <NativeSelect
        label="Provider"
        data={PROVIDERS}
        {...draft.text('provider')}
        onChange={({ target }) =>
          draft.set(target.value === saved.provider ? saved : { provider: target.value, ...NO_KEYS })
        }
      />
      {provider && provider !== 'altcha' && (
        <>
          <TextInput label="Site key" autoComplete="off" {...draft.text('site_key')} />
          <TextInput
            label="Secret key"
            type="password"
            autoComplete="new-password"
            description={provider === saved.provider && 'Leave it empty to keep the saved one.'}
            {...draft.text('secret')}
          />
        </>
      )}
      {provider === 'recaptcha' && (
        <TextInput
          label="Lowest score"
          description="From 0 to 1 for v3. Leave it empty for v2."
          type="number"
          min={0}
          max={1}
          step="any"
          {...draft.text('min_score')}
        />
      )}
    </SettingsSection>
  );
}
