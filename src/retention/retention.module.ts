import { Module } from '@nestjs/common';
import { TRASH_DAYS } from '../forms/form-finder.js';
import { Housekeeping } from '../platform/background/housekeeping.js';
import { TEAM_EXPIRED } from '../teams/teams.service.js';
import { ErasuresController } from './erasures.controller.js';
import { Erasures } from './erasures.js';
import { deleteOldSpam, deletePastRetention } from './expiry.js';

const TRASH_EXPIRED = `trashed_at < now() - interval '${TRASH_DAYS} days'`;

@Module({ controllers: [ErasuresController], providers: [Erasures] })
export class RetentionModule {
  constructor(housekeeping: Housekeeping) {
    housekeeping.add('submissions past retention', deletePastRetention);
    housekeeping.add('old spam', deleteOldSpam);
    // Submissions go first and in chunks, so that a large form's cascade is not one long transaction.
    housekeeping.sweep('submissions', `form_id = ANY(ARRAY(SELECT id FROM forms WHERE ${TRASH_EXPIRED}))`);
    housekeeping.sweep('forms', TRASH_EXPIRED);
    housekeeping.sweep(
      'submissions',
      `form_id = ANY(ARRAY(SELECT id FROM forms WHERE team_id IN (SELECT id FROM teams WHERE ${TEAM_EXPIRED})))`,
    );
    housekeeping.sweep('teams', TEAM_EXPIRED, 1);
    // No token outlives its parent, so this cuts no living token off from its ancestors.
    housekeeping.sweep('tokens', `expires_at < now() - interval '30 days'`);
    housekeeping.sweep('idempotency_keys', 'expires_at < now()');
  }
}
