import type { RouteObject } from 'react-router';
import { AppsScreen } from './apps-screen';

export const teamRoutes: RouteObject[] = [{ path: 'connected-apps', element: <AppsScreen /> }];
