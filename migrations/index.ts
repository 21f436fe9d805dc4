import { Foundation1797724800000 } from './1797724800000-foundation.js';
import { AuditAndPlans1797724801000 } from './1797724801000-audit-and-plans.js';
import { Jobs1797724802000 } from './1797724802000-jobs.js';

// prettier-ignore
export const MIGRATIONS = [
  Foundation1797724800000,
  AuditAndPlans1797724801000,
  Jobs1797724802000,
  SignIn1797724804000,
];
