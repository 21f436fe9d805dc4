import type { Transaction } from '../platform/database/database.js';
import { ApiError } from '../platform/errors/api-error.js';
import { randomText } from '../platform/ids.js';

export const PUBLIC_ID = /^[a-z0-9-]{3,32}$/;

/** Without the characters that are easily misread. */
export function randomPublicId(): string {
  return randomText(12, 'abcdefghjkmnpqrstuvwxyz23456789');
}

/** A team may take back an id that it used before; another team never gets it, and with it those sites' posts. */
export async function claimPublicId(
  transaction: Transaction,
  teamId: string,
  publicId: string,
): Promise<void> {
  const claim = await transaction.one<{ team_id: string }>(
    `INSERT INTO public_ids (public_id, team_id) VALUES ($1, $2)
     ON CONFLICT (public_id) DO UPDATE SET team_id = public_ids.team_id RETURNING team_id`,
    [publicId, teamId],
  );
  if (
    claim.team_id === teamId &&
    !(await transaction.first('SELECT FROM forms WHERE public_id = $1', [publicId]))
  )
    return;
  throw new ApiError({
    status: 409,
    code: 'public_id_taken',
    message: `The public id "${publicId}" is taken.`,
    tip: 'Choose another, or leave it out to get a random one. A form in the trash keeps its id.',
  });
}

/** Only for a team that never took a submission: no site can be posting to its ids. */
export async function releasePublicIds(transaction: Transaction, teamId: string): Promise<void> {
  await transaction.rows('DELETE FROM public_ids WHERE team_id = $1', [teamId]);
}
