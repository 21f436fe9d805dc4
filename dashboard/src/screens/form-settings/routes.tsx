import type { RouteObject } from 'react-router';
import { SettingsScreen } from './settings-screen';

export const formRoutes: RouteObject[] = [{ path: 'settings', element: <SettingsScreen /> }];
