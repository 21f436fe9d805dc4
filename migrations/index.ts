import { Foundation1797724800000 } from './1797724800000-foundation.js';

export const MIGRATIONS = [Foundation1797724800000];
