import type { RouteObject } from 'react-router';
import { TokensScreen } from './tokens-screen';

export const teamRoutes: RouteObject[] = [{ path: 'tokens', element: <TokensScreen /> }];
