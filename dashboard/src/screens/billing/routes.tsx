import type { RouteObject } from 'react-router';
import { BillingScreen } from './billing-screen';

export const teamRoutes: RouteObject[] = [{ path: 'billing', element: <BillingScreen /> }];
