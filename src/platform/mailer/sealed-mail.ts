import { sealedJobs } from '../jobs/sealed-jobs.js';
import type { SealedPlace } from '../secrets/sealed-place.js';
import { SEND_MAIL } from './mailer.js';

export const SEALED_MAIL: SealedPlace = sealedJobs(SEND_MAIL, (count) => ({
  kind: 'mail',
  team_id: null,
  id: null,
  description: `Waiting account mail (${count}), such as invitations and password resets: ask for it again.`,
}));
