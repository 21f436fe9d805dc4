import type { ReactElement, ReactNode } from 'react';
import type { RouteObject } from 'react-router';
import { Page } from '../../kit/page';
import { NotAllowed } from '../../kit/states';
import { type Ability, useSession } from '../../shell/session';
import { AuditLog } from './audit-log';
import { Members } from './members';
import { TeamSettings } from './team-settings';
import { Usage } from './usage';

function Needs({
  ability,
  title,
  children,
}: {
  ability: Ability;
  title: string;
  children: ReactElement;
}): ReactNode {
  return useSession().can(ability) ? (
    children
  ) : (
    <Page title={title}>
      <NotAllowed />
    </Page>
  );
}

// Every role can read the team, so members and usage need no check.
export const teamRoutes: RouteObject[] = [
  { path: 'members', element: <Members /> },
  { path: 'usage', element: <Usage /> },
  {
    path: 'audit-log',
    element: (
      <Needs ability="audit:read" title="Audit log">
        <AuditLog />
      </Needs>
    ),
  },
  {
    path: 'team',
    element: (
      <Needs ability="team:write" title="Team settings">
        <TeamSettings />
      </Needs>
    ),
  },
];
