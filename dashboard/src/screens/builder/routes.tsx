import type { RouteObject } from 'react-router';
import { BuilderScreen } from './builder';

export const formRoutes: RouteObject[] = [{ path: 'builder', element: <BuilderScreen /> }];
