import type { RouteObject } from 'react-router';
import { FormsScreen } from './forms-screen';
import { OverviewScreen } from './overview-screen';

export const teamRoutes: RouteObject[] = [{ path: 'forms', element: <FormsScreen /> }];
export const formRoutes: RouteObject[] = [{ index: true, element: <OverviewScreen /> }];
