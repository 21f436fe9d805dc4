import type { ReactElement } from 'react';
import { Outlet, type RouteObject } from 'react-router';
import { NotAllowed } from '../../kit/states';
import { useSession } from '../../shell/session';
import { Frame } from './frame';
import { HookList } from './hook-list';
import { HookScreen } from './hook-screen';

function Gate(): ReactElement {
  if (useSession().can('webhooks:read')) return <Outlet />;
  return (
    <Frame title="Webhooks">
      <NotAllowed />
    </Frame>
  );
}

export const teamRoutes: RouteObject[] = [
  {
    path: 'webhooks',
    element: <Gate />,
    children: [
      { index: true, element: <HookList /> },
      { path: ':id', element: <HookScreen /> },
    ],
  },
];

export const formRoutes: RouteObject[] = teamRoutes;
