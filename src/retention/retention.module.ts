import { Module } from '@nestjs/common';
import { TRASH_DAYS } from '../forms/form-finder.js';
import { Housekeeping } from '../platform/background/housekeeping.js';

const TRASH_EXPIRED = `trashed_at < now() - interval '${TRASH_DAYS} days'`;

@Module({})
export class RetentionModule {
  constructor(housekeeping: Housekeeping) {
    // Submissions go first and in chunks, so that a large form's cascade is not one long transaction.
    housekeeping.sweep('submissions', `form_id = ANY(ARRAY(SELECT id FROM forms WHERE ${TRASH_EXPIRED}))`);
    housekeeping.sweep('forms', TRASH_EXPIRED);
    housekeeping.sweep('idempotency_keys', 'expires_at < now()');
  }
}
