import { Button, Group, Text } from '@mantine/core';
import { KeyRound, Plus } from 'lucide-react';
import { type ReactElement, type ReactNode, useState } from 'react';
import { answerOf, api } from '../../api/client';
import { useList } from '../../api/queries';
import { type Column, DataTable } from '../../kit/data-table';
import { describeFormLimit } from '../../kit/form-limit';
import { Page } from '../../kit/page';
import { EmptyState, LoadedList, NotAllowed } from '../../kit/states';
import { Tag } from '../../kit/tag';
import { Time } from '../../kit/time';
import { useSession } from '../../shell/session';
import { NewTokenDialog, RevokeDialog, type Token } from './token-dialogs';

const MAX_TAGS = 3;

function abilitiesOf({ abilities }: Token): ReactElement {
  const tags = (
    <Group gap={4}>
      {abilities.map((ability) => (
        <Tag key={ability}>{ability}</Tag>
      ))}
    </Group>
  );
  if (abilities.length <= MAX_TAGS) return tags;
  return (
    <details style={{ maxWidth: '18rem' }}>
      <summary style={{ cursor: 'pointer' }}>{abilities.length} abilities</summary>
      {tags}
    </details>
  );
}

function expiryOf({ expires_at }: Token): ReactNode {
  if (!expires_at) return 'Never';
  return new Date(expires_at) <= new Date() ? <Tag tone="warn">Expired</Tag> : <Time at={expires_at} />;
}

const COLUMNS: Column<Token>[] = [
  {
    title: 'Token',
    cell: ({ name, last4, form_ids }) => (
      <>
        <Text fw={550} style={{ overflowWrap: 'anywhere' }}>
          {name}
        </Text>
        <Text size="xs" c="dimmed">
          Ends in {last4} · {describeFormLimit(form_ids)}
        </Text>
      </>
    ),
  },
  { title: 'Abilities', minor: true, cell: abilitiesOf },
  {
    title: 'Last used',
    minor: true,
    cell: ({ last_used_at }) => (last_used_at ? <Time at={last_used_at} /> : 'Never'),
  },
  { title: 'Expires', cell: expiryOf },
];

export function TokensScreen(): ReactElement {
  const { can } = useSession();
  const [creating, setCreating] = useState(false);
  return (
    <Page
      title="API tokens"
      description="Your own tokens in this team. None can do more than your role allows."
      actions={
        can('tokens:write') && (
          <Button leftSection={<Plus size={16} aria-hidden />} onClick={() => setCreating(true)}>
            New token
          </Button>
        )
      }
    >
      {can('tokens:read') ? <TokenList /> : <NotAllowed />}
      {creating && <NewTokenDialog onClose={() => setCreating(false)} />}
    </Page>
  );
}

function TokenList(): ReactElement {
  const { can } = useSession();
  const [revoking, setRevoking] = useState<Token>();
  const list = useList(['tokens'], (cursor) =>
    answerOf(api.GET('/api/v1/tokens', { params: { query: { cursor } } })),
  );
  const revoke: Column<Token> = {
    cell: (token) => (
      <Button
        variant="default"
        size="xs"
        aria-label={`Revoke ${token.name}`}
        onClick={() => setRevoking(token)}
      >
        Revoke
      </Button>
    ),
  };
  return (
    <>
      <LoadedList
        list={list}
        empty={
          <EmptyState
            icon={KeyRound}
            title="No tokens yet"
            description="A token lets a script or another service use the API for you."
          />
        }
      >
        {(tokens) => (
          <DataTable
            label="Tokens"
            columns={can('tokens:write') ? [...COLUMNS, revoke] : COLUMNS}
            rows={tokens}
            keyOf={({ id }) => id}
          />
        )}
      </LoadedList>
      {revoking && <RevokeDialog token={revoking} onClose={() => setRevoking(undefined)} />}
    </>
  );
}
