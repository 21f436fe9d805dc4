import { Checkbox, NativeSelect, SimpleGrid, Text, TextInput } from '@mantine/core';
import { type ReactElement, useState } from 'react';
import { answerOf, api, fieldError, type Shapes } from '../../api/client';
import { useAction } from '../../api/queries';
import { CodeBlock } from '../../kit/code-block';
import { FormDialog, SecretDialog } from '../../kit/dialogs';
import { FormLimit } from '../../kit/form-limit';
import type { Ability } from '../../shell/session';
import { AbilityPicker } from './ability-picker';

export type Token = Shapes['TokenResource'];

const DAY_MS = 86_400_000;
const LIFETIMES = [
  { value: '', label: 'Never' },
  ...[7, 30, 90, 365].map((days) => ({ value: String(days), label: `In ${days} days` })),
];

export function NewTokenDialog({ onClose }: { onClose: () => void }): ReactElement {
  const [name, setName] = useState('');
  const [abilities, setAbilities] = useState<Ability[]>([]);
  const [formIds, setFormIds] = useState<string[] | null>(null);
  const [days, setDays] = useState('');
  const create = useAction(
    () => {
      const expires_at = days ? new Date(Date.now() + Number(days) * DAY_MS).toISOString() : null;
      return answerOf(
        api.POST('/api/v1/tokens', { body: { name, abilities, form_ids: formIds, expires_at } }),
      );
    },
    { inline: true, refreshes: ['tokens'] },
  );

  if (create.data) {
    const { token } = create.data;
    return (
      <SecretDialog title="Your new token" secret={token} onClose={onClose}>
        <Text>Try it. This call shows what the token may do:</Text>
        <CodeBlock
          label="the example"
          code={`curl ${location.origin}/api/v1/me \\\n  -H "Authorization: Bearer ${token}"`}
        />
      </SecretDialog>
    );
  }
  return (
    <FormDialog
      wide
      title="New token"
      submitLabel="Create token"
      action={create}
      onSubmit={() => create.mutate()}
      onClose={onClose}
    >
      <SimpleGrid cols={{ base: 1, xs: 2 }}>
        <TextInput
          label="Name"
          placeholder="What will use it"
          required
          withAsterisk={false}
          data-autofocus
          value={name}
          onChange={({ target }) => setName(target.value)}
          error={fieldError(create.error, 'name')}
        />
        <NativeSelect
          label="Expires"
          data={LIFETIMES}
          value={days}
          onChange={({ target }) => setDays(target.value)}
          error={fieldError(create.error, 'expires_at')}
        />
      </SimpleGrid>
      <AbilityPicker
        value={abilities}
        onChange={setAbilities}
        error={fieldError(create.error, 'abilities')}
      />
      <FormLimit value={formIds} onChange={setFormIds} error={fieldError(create.error, 'form_ids')} />
      {formIds && (
        <Text size="xs" c="dimmed">
          A token for chosen forms cannot create forms or use team-wide routes.
        </Text>
      )}
    </FormDialog>
  );
}

export function RevokeDialog({ token, onClose }: { token: Token; onClose: () => void }): ReactElement {
  const [cascade, setCascade] = useState(false);
  const revoke = useAction(
    () =>
      answerOf(
        api.DELETE('/api/v1/tokens/{token}', { params: { path: { token: token.id }, query: { cascade } } }),
      ),
    { inline: true, refreshes: ['tokens'], success: 'Token revoked', onSuccess: onClose },
  );
  return (
    <FormDialog
      danger
      title={`Revoke ${token.name}?`}
      submitLabel="Revoke token"
      action={revoke}
      onSubmit={() => revoke.mutate()}
      onClose={onClose}
    >
      <Text>It stops working at once, and its open invitations end. This cannot be undone.</Text>
      <Checkbox
        label="Also revoke its descendants"
        description="Every token made with it, and those made with them. Choose this if it has leaked."
        checked={cascade}
        onChange={({ target }) => setCascade(target.checked)}
      />
    </FormDialog>
  );
}
