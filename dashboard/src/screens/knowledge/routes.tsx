import type { RouteObject } from 'react-router';
import { KnowledgeScreen } from './knowledge-screen';

export const teamRoutes: RouteObject[] = [{ path: 'knowledge-bases', element: <KnowledgeScreen /> }];
