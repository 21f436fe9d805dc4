import { Button, Group, Text } from '@mantine/core';
import { Library, Plus } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import { type KnowledgeBase, useKnowledgeBases } from '../../api/knowledge-bases';
import { type Column, DataTable } from '../../kit/data-table';
import { Page } from '../../kit/page';
import { EmptyState, Loaded, NotAllowed } from '../../kit/states';
import { Time } from '../../kit/time';
import { useSession } from '../../shell/session';
import { DeleteDialog, KnowledgeDialog } from './knowledge-dialogs';

const COLUMNS: Column<KnowledgeBase>[] = [
  {
    title: 'Name',
    cell: ({ name }) => (
      <Text fw={550} style={{ overflowWrap: 'anywhere' }}>
        {name}
      </Text>
    ),
  },
  { title: 'Changed', minor: true, cell: ({ updated_at }) => <Time at={updated_at} /> },
];

export function KnowledgeScreen(): ReactElement {
  const { can } = useSession();
  const [creating, setCreating] = useState(false);
  return (
    <Page
      title="Knowledge bases"
      description="What the model answers visitors from. Choose one in a form’s settings."
      actions={
        can('forms:write') && (
          <Button leftSection={<Plus size={16} aria-hidden />} onClick={() => setCreating(true)}>
            New knowledge base
          </Button>
        )
      }
    >
      {can('forms:read') ? <KnowledgeList /> : <NotAllowed />}
      {creating && <KnowledgeDialog onClose={() => setCreating(false)} />}
    </Page>
  );
}

function KnowledgeList(): ReactElement {
  const { can } = useSession();
  const [editing, setEditing] = useState<KnowledgeBase>();
  const [deleting, setDeleting] = useState<KnowledgeBase>();
  const actions: Column<KnowledgeBase> = {
    cell: (base) => (
      <Group gap="xs" justify="flex-end" wrap="nowrap">
        <Button variant="default" size="xs" aria-label={`Edit ${base.name}`} onClick={() => setEditing(base)}>
          Edit
        </Button>
        <Button
          variant="default"
          size="xs"
          aria-label={`Delete ${base.name}`}
          onClick={() => setDeleting(base)}
        >
          Delete
        </Button>
      </Group>
    ),
  };
  return (
    <>
      <Loaded query={useKnowledgeBases()}>
        {(bases) =>
          bases.length === 0 ? (
            <EmptyState
              icon={Library}
              title="No knowledge bases yet"
              description="A knowledge base is plain text, such as prices, opening hours and common questions."
            />
          ) : (
            <DataTable
              label="Knowledge bases"
              columns={can('forms:write') ? [...COLUMNS, actions] : COLUMNS}
              rows={bases}
              keyOf={({ id }) => id}
            />
          )
        }
      </Loaded>
      {editing && <KnowledgeDialog base={editing} onClose={() => setEditing(undefined)} />}
      {deleting && <DeleteDialog base={deleting} onClose={() => setDeleting(undefined)} />}
    </>
  );
}
