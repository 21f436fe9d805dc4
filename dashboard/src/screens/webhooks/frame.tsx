import { Box, Group, Stack, Text, Title } from '@mantine/core';
import type { ReactElement, ReactNode } from 'react';
import { Page } from '../../kit/page';
import { useSession } from '../../shell/session';
import { useHooksApi } from './hooks-api';

interface FrameProps {
  title: string;
  description?: ReactNode;
  badge?: ReactNode;
  actions?: ReactNode;
  children: ReactNode;
}

/** A page for team-wide hooks, and a part of the form's page for its own. */
export function Frame(props: FrameProps): ReactElement {
  return useHooksApi().form ? <Part {...props} /> : <Page {...props} />;
}

export function Part({ title, description, badge, actions, children }: FrameProps): ReactElement {
  return (
    <Stack>
      <Group justify="space-between" align="flex-start">
        <Box flex="1 1 14rem" miw={0} style={{ overflowWrap: 'anywhere' }}>
          <Group gap="sm">
            <Title order={2}>{title}</Title>
            {badge}
          </Group>
          {description && <Text c="dimmed">{description}</Text>}
        </Box>
        {actions && <Group gap="xs">{actions}</Group>}
      </Group>
      {children}
    </Stack>
  );
}

export function useHookRights(): { inPlan: boolean; mayChange: boolean; maySend: boolean } {
  const { me, can } = useSession();
  const inPlan = me.plan !== 'free';
  const mayChange = can('webhooks:write');
  return { inPlan, mayChange, maySend: inPlan && mayChange };
}
