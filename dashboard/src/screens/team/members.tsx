import { Button, NativeSelect, Stack, Text, Title } from '@mantine/core';
import { Pencil } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import { answerOf, api } from '../../api/client';
import { SESSION_KEY, useAction } from '../../api/queries';
import { enterApp } from '../../api/team-choice';
import { type Column, DataTable } from '../../kit/data-table';
import { FormDialog } from '../../kit/dialogs';
import { Page } from '../../kit/page';
import { Loaded } from '../../kit/states';
import { Tag } from '../../kit/tag';
import { Time } from '../../kit/time';
import { useSession } from '../../shell/session';
import { Invitations, InviteDialog } from './invitations';
import {
  capitalised,
  type GivenRole,
  type Member,
  ROLE_CHOICES,
  ROLE_POWERS,
  useMembers,
} from './membership';

interface MemberDialogProps {
  member: Member;
  onClose: () => void;
}

function RoleDialog({ member, onClose }: MemberDialogProps): ReactElement {
  const isSelf = useSession().me.user.id === member.id;
  const [role, setRole] = useState(member.role as GivenRole);
  const change = useAction(
    () =>
      answerOf(
        api.PUT('/api/v1/team/members/{user}', { params: { path: { user: member.id } }, body: { role } }),
      ),
    {
      inline: true,
      refreshes: ['members', 'invitations', ...(isSelf ? [SESSION_KEY] : [])],
      success: 'Role changed',
      onSuccess: onClose,
    },
  );
  return (
    <FormDialog
      title="Change role"
      submitLabel="Save role"
      action={change}
      onSubmit={() => change.mutate()}
      onClose={onClose}
    >
      <NativeSelect
        label={`Role of ${member.email}`}
        description={ROLE_POWERS[role]}
        inputWrapperOrder={['label', 'input', 'description']}
        data={ROLE_CHOICES}
        data-autofocus
        value={role}
        onChange={(event) => setRole(event.target.value as GivenRole)}
      />
      {isSelf && role !== 'admin' && <Text>You will not be able to make yourself an admin again.</Text>}
    </FormDialog>
  );
}

function RemoveDialog({ member, onClose }: MemberDialogProps): ReactElement {
  const isSelf = useSession().me.user.id === member.id;
  const remove = useAction(
    () => answerOf(api.DELETE('/api/v1/team/members/{user}', { params: { path: { user: member.id } } })),
    isSelf
      ? { inline: true, onSuccess: () => enterApp('/teams') }
      : {
          inline: true,
          refreshes: ['members', 'invitations', 'tokens'],
          success: 'Member removed',
          onSuccess: onClose,
        },
  );
  const label = isSelf ? 'Leave team' : 'Remove member';
  return (
    <FormDialog
      title={label}
      submitLabel={label}
      danger
      action={remove}
      onSubmit={() => remove.mutate()}
      onClose={onClose}
    >
      <Text>
        {member.email} loses access at once. The account's API tokens and open invitations in this team end
        for good.
      </Text>
    </FormDialog>
  );
}

export function Members(): ReactElement {
  const { me, can } = useSession();
  const members = useMembers();
  const [isInviting, setInviting] = useState(false);
  const [changing, setChanging] = useState<Member>();
  const [removing, setRemoving] = useState<Member>();
  const isChangeable = ({ role }: Member): boolean => can('team:write') && role !== 'owner';

  const columns: Column<Member>[] = [
    {
      title: 'Member',
      cell: ({ id, email }) => (
        <Text fw={500} style={{ overflowWrap: 'anywhere' }}>
          {email} {id === me.user.id && <Tag>You</Tag>}
        </Text>
      ),
    },
    {
      title: 'Role',
      cell: (member) =>
        isChangeable(member) ? (
          <Button
            variant="default"
            size="xs"
            rightSection={<Pencil size={12} aria-hidden />}
            aria-label={`${capitalised(member.role)}: change the role of ${member.email}`}
            onClick={() => setChanging(member)}
          >
            {capitalised(member.role)}
          </Button>
        ) : (
          capitalised(member.role)
        ),
    },
    { title: 'Joined', minor: true, cell: ({ created_at }) => <Time at={created_at} /> },
    {
      cell: (member) => {
        const label = member.id === me.user.id ? 'Leave' : 'Remove';
        return (
          isChangeable(member) && (
            <Button
              variant="default"
              size="xs"
              aria-label={`${label} ${member.email}`}
              onClick={() => setRemoving(member)}
            >
              {label}
            </Button>
          )
        );
      },
    },
  ];

  return (
    <Page
      title="Members"
      description="Everyone here can read all of the team's forms and submissions."
      actions={can('team:write') && <Button onClick={() => setInviting(true)}>Invite someone</Button>}
    >
      <Stack>
        <Loaded query={members}>
          {(rows) => <DataTable label="Members" columns={columns} rows={rows} keyOf={({ id }) => id} />}
        </Loaded>
        <Title order={2} mt="md">
          Open invitations
        </Title>
        <Invitations />
      </Stack>
      {isInviting && <InviteDialog onClose={() => setInviting(false)} />}
      {changing && <RoleDialog member={changing} onClose={() => setChanging(undefined)} />}
      {removing && <RemoveDialog member={removing} onClose={() => setRemoving(undefined)} />}
    </Page>
  );
}
