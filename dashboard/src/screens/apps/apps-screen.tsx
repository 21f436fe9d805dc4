import { Button, Group, Stack, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { Plug } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import { answerOf, api, type Shapes } from '../../api/client';
import { useAction, useList } from '../../api/queries';
import { CodeBlock } from '../../kit/code-block';
import { type Column, DataTable } from '../../kit/data-table';
import { FormDialog } from '../../kit/dialogs';
import { Page, Section } from '../../kit/page';
import { EmptyState, Loaded, LoadedList, NotAllowed } from '../../kit/states';
import { Tag } from '../../kit/tag';
import { Time } from '../../kit/time';
import { useSession } from '../../shell/session';

type Grant = Shapes['GrantResource'];

const COLUMNS: Column<Grant>[] = [
  {
    title: 'App',
    cell: ({ client_name, redirect_host, abilities }) => (
      <div style={{ overflowWrap: 'anywhere' }}>
        <Text fw={550}>{client_name}</Text>
        <Text size="xs" c="dimmed">
          {redirect_host}
        </Text>
        <Group gap={4} mt={6}>
          {abilities.map((ability) => (
            <Tag key={ability}>{ability}</Tag>
          ))}
        </Group>
      </div>
    ),
  },
  { title: 'Connected', minor: true, cell: ({ created_at }) => <Time at={created_at} /> },
  {
    title: 'Last used',
    minor: true,
    cell: ({ last_used_at }) => (last_used_at ? <Time at={last_used_at} /> : 'Never'),
  },
];

/** OAuth works only at the public URL, which may differ from the one that this page was opened at. */
function McpUrl(): ReactElement {
  const url = useQuery({
    queryKey: ['mcp-url'],
    queryFn: async () => {
      const answer = await fetch('/.well-known/oauth-protected-resource');
      if (!answer.ok) throw new Error('The MCP URL could not be loaded.');
      return ((await answer.json()) as { resource: string }).resource;
    },
  });
  return <Loaded query={url}>{(resource) => <CodeBlock code={resource} label="the MCP URL" />}</Loaded>;
}

export function AppsScreen(): ReactElement {
  const { can } = useSession();
  return (
    <Page
      title="Connected apps"
      description="The apps that act for you in this team. None can do more than your role allows."
    >
      {can('tokens:read') ? (
        <Stack gap="lg">
          {can('tokens:write') && (
            <Section
              title="Connect a chat client"
              description="Paste this URL into a client that supports MCP. It brings you back here to choose what it may do."
            >
              <McpUrl />
            </Section>
          )}
          <GrantList />
        </Stack>
      ) : (
        <NotAllowed />
      )}
    </Page>
  );
}

function GrantList(): ReactElement {
  const { can } = useSession();
  const [revoking, setRevoking] = useState<Grant>();
  const list = useList(['grants'], (cursor) =>
    answerOf(api.GET('/api/v1/grants', { params: { query: { cursor } } })),
  );
  const revoke: Column<Grant> = {
    cell: (grant) => (
      <Button
        variant="default"
        size="xs"
        aria-label={`Revoke ${grant.client_name}`}
        onClick={() => setRevoking(grant)}
      >
        Revoke
      </Button>
    ),
  };
  return (
    <>
      <LoadedList list={list} empty={<EmptyState icon={Plug} title="No connected apps" />}>
        {(grants) => (
          <DataTable
            label="Connected apps"
            columns={can('tokens:write') ? [...COLUMNS, revoke] : COLUMNS}
            rows={grants}
            keyOf={({ id }) => id}
          />
        )}
      </LoadedList>
      {revoking && <RevokeDialog grant={revoking} onClose={() => setRevoking(undefined)} />}
    </>
  );
}

function RevokeDialog({ grant, onClose }: { grant: Grant; onClose: () => void }): ReactElement {
  const revoke = useAction(
    () => answerOf(api.DELETE('/api/v1/grants/{grant}', { params: { path: { grant: grant.id } } })),
    { inline: true, refreshes: ['grants'], success: 'Access revoked', onSuccess: onClose },
  );
  return (
    <FormDialog
      danger
      title="Revoke this app’s access?"
      submitLabel="Revoke access"
      action={revoke}
      onSubmit={() => revoke.mutate()}
      onClose={onClose}
    >
      <Text style={{ overflowWrap: 'anywhere' }}>
        “{grant.client_name}” loses access at once. You can connect it again later.
      </Text>
    </FormDialog>
  );
}
