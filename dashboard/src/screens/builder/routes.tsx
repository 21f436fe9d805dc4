import type { RouteObject } from 'react-router';
import { BuilderScreen } from './builder-screen';

export const formRoutes: RouteObject[] = [{ path: 'builder', element: <BuilderScreen /> }];
