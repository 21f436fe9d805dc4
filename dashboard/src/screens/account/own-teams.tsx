import { Box, Button, Group, Stack, Text, TextInput } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { type ReactElement, useEffect, useState } from 'react';
import { Navigate, useSearchParams } from 'react-router';
import { answerOf, api, ApiFailure, fieldError, type Shapes } from '../../api/client';
import { allPages, SESSION_KEY, useAction } from '../../api/queries';
import { chooseTeam, enterApp } from '../../api/team-choice';
import { FormDialog } from '../../kit/dialogs';
import { LoneCard } from '../../kit/lone-card';
import { Loaded, LoadingState } from '../../kit/states';
import { Time } from '../../kit/time';

function enter(teamId: string): void {
  chooseTeam(teamId);
  enterApp();
}

function TeamRow({ team: { id, name, role, plan, deleted_at } }: { team: Shapes['OwnTeam'] }): ReactElement {
  const restore = useAction(
    () => answerOf(api.POST('/api/v1/team/restore', { headers: { 'X-Team-Id': id } })),
    { onSuccess: () => enter(id) },
  );
  return (
    <Group className="card" px="md" py="sm" wrap="nowrap">
      <Box flex={1} miw={0}>
        <Text fw={550} truncate>
          {name}
        </Text>
        <Text size="xs" c="dimmed">
          {deleted_at ? (
            <>
              Deleted <Time at={deleted_at} />. Its owner can restore it for 30 days.
            </>
          ) : (
            `You are ${role} · ${plan} plan`
          )}
        </Text>
      </Box>
      {!deleted_at && (
        <Button variant="default" size="xs" aria-label={`Open ${name}`} onClick={() => enter(id)}>
          Open
        </Button>
      )}
      {deleted_at && role === 'owner' && (
        <Button
          variant="default"
          size="xs"
          aria-label={`Restore ${name}`}
          loading={restore.isPending}
          onClick={() => restore.mutate()}
        >
          Restore
        </Button>
      )}
    </Group>
  );
}

function NewTeamDialog({ onClose }: { onClose: () => void }): ReactElement {
  const [name, setName] = useState('');
  const create = useAction(() => answerOf(api.POST('/api/v1/teams', { body: { name } })), {
    inline: true,
    onSuccess: ({ data }) => enter(data.id),
  });
  return (
    <FormDialog
      title="New team"
      submitLabel="Create team"
      action={create}
      onSubmit={() => create.mutate()}
      onClose={onClose}
    >
      <TextInput
        label="Team name"
        required
        withAsterisk={false}
        data-autofocus
        value={name}
        onChange={(event) => setName(event.target.value)}
        error={fieldError(create.error, 'name')}
      />
    </FormDialog>
  );
}

/** Needs only the cookie. With `?enter=TEAM_ID` it goes straight into that team, if it is one of the person's. */
export function OwnTeams(): ReactElement {
  const [search] = useSearchParams();
  const [isCreating, setCreating] = useState(false);
  const teams = useQuery({
    queryKey: [SESSION_KEY, 'teams'],
    queryFn: () =>
      allPages((cursor) =>
        answerOf(api.GET('/api/v1/teams', { params: { query: { cursor, per_page: 100 } } })),
      ),
  });
  const signOut = useAction(() => answerOf(api.POST('/api/v1/auth/sign-out')), {
    onSuccess: () => enterApp('/sign-in'),
  });
  const wantedId = teams.data?.find(({ id, deleted_at }) => id === search.get('enter') && !deleted_at)?.id;
  useEffect(() => {
    if (!wantedId) return;
    chooseTeam(wantedId);
    // Replacing keeps the Back button from landing here and going forward again.
    location.replace('/app/');
  }, [wantedId]);

  if (teams.error instanceof ApiFailure && teams.error.status === 401) {
    return (
      <Navigate to={`/sign-in?next=${encodeURIComponent(location.pathname + location.search)}`} replace />
    );
  }
  return (
    <LoneCard title="Your teams">
      <Loaded query={teams}>
        {(all) =>
          wantedId ? (
            <LoadingState />
          ) : (
            <Stack gap="xs">
              {all.length === 0 && (
                <Text c="dimmed">You are in no team. Make one, or ask a team to invite you.</Text>
              )}
              {all.map((team) => (
                <TeamRow key={team.id} team={team} />
              ))}
            </Stack>
          )
        }
      </Loaded>
      <Group justify="space-between">
        <Button variant="default" loading={signOut.isPending} onClick={() => signOut.mutate()}>
          Sign out
        </Button>
        <Button onClick={() => setCreating(true)}>New team</Button>
      </Group>
      {isCreating && <NewTeamDialog onClose={() => setCreating(false)} />}
    </LoneCard>
  );
}
