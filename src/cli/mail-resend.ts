import { resendAll } from '../notifications/resend-all.js';
import { OperatorError } from '../platform/errors/operator-error.js';
import { Text } from '../platform/input/fields.js';
import { readInput } from '../platform/input/input-shape.js';
import { DATE_OR_TIME, startOf } from '../platform/input/time-range.js';
import type { Runtime } from '../platform/runtime.js';
import type { Outcome } from './output.js';

class ResendFilters {
  @Text({ max: 100 }) team?: string;
  @Text({ max: 40, format: DATE_OR_TIME }) since?: string;
}

export async function resendMail(
  { database, settings }: Runtime,
  { filed, dryRun = false, ...filters }: ResendFilters & { filed?: boolean; dryRun?: boolean },
): Promise<Outcome> {
  const { team, since } = readInput(ResendFilters, filters);
  if (team && !(await database.first('SELECT FROM teams WHERE id = $1', [team])))
    throw new OperatorError(`No team has the id ${team}.`);
  if (filed && !settings.sendsMail)
    throw new OperatorError('Set SMTP_URL first, or the mail is only written to files again.');
  const scope = { teamId: team, since: since ? startOf(since).toJSDate() : undefined, filed, dryRun };
  const { submissions, mails } = await resendAll(database, scope);
  const counts = `${mails} ${mails === 1 ? 'mail' : 'mails'} of ${submissions} ${submissions === 1 ? 'submission' : 'submissions'}`;
  return {
    json: { submissions, mails, dry_run: dryRun },
    text: dryRun ? `Would queue ${counts}.` : `Queued ${counts}. A running server sends them.`,
  };
}
