import { DATA_MODEL } from '../entities.js';
import { longSecret } from '../platform/config/setting-values.js';
import type { Settings } from '../platform/config/settings.js';
import { openDatabase } from '../platform/database/open-database.js';
import { OperatorError } from '../platform/errors/operator-error.js';
import { Log } from '../platform/logging/log.js';
import { locateInstallation } from '../platform/runtime.js';
import {
  type Installation,
  KEPT_LINK_DAYS,
  resetSecret,
  rotateSecret,
  type SecretPaths,
  UnconfirmedReset,
} from '../platform/secrets/change-secret.js';
import type { Loss } from '../platform/secrets/sealed-place.js';
import { SEALED_PLACES } from '../sealed-places.js';
import { printable } from './client/client-error.js';
import type { Outcome } from './output.js';

const LINKS_ENDED = 'Links to files, exports and payment that were sent earlier no longer work.';

export async function rotate(
  settings: Settings,
  { given, keepLinks = false }: { given?: string; keepLinks?: boolean },
): Promise<Outcome> {
  // A secret that was only printed would be gone if the command were killed just after its commit.
  if (settings.appSecret !== undefined && given === undefined)
    throw new OperatorError(
      'The secret is in APP_SECRET, which Formhold cannot change. Make a new one, as with "openssl rand -hex 32", ' +
        'store it safely, and give it on standard input with --secret-stdin.',
    );
  const secret = given === undefined ? undefined : checked(given);
  const { rotated, resealed, unreadable, ...paths } = await onInstallation(settings, (installation) =>
    rotateSecret(installation, { given: secret, keepLinks }),
  );
  const count = Object.values(resealed).reduce((sum, each) => sum + each, 0);
  const links = keepLinks ? `Earlier links keep working, for ${KEPT_LINK_DAYS} days at most.` : LINKS_ENDED;
  const lines = [
    rotated
      ? `Encrypted every stored secret anew (${count}). ${links}`
      : 'The database already uses this secret.',
    unreadable > 0 && `Some could not be read with the old secret either (${unreadable}), and are unchanged.`,
    ...nextSteps(paths),
  ];
  return {
    json: { rotated, resealed, unreadable, ...pathsJson(paths) },
    text: lines.filter(Boolean).join('\n'),
  };
}

export async function reset(
  settings: Settings,
  { confirm = false }: { confirm?: boolean },
): Promise<Outcome> {
  const { losses, ...paths } = await onInstallation(settings, (installation) =>
    resetSecret(installation, confirm),
  ).catch((error: unknown) => {
    if (!(error instanceof UnconfirmedReset)) throw error;
    throw new OperatorError(
      'Nothing was changed. A reset cannot be undone, so look for the secret on other nodes and in backups first. ' +
        `To go ahead, add --confirm.\n\n${listed(error.losses)}`,
    );
  });
  const lines = [`Reset the secret. Every submission and file is kept. ${LINKS_ENDED}`, ...nextSteps(paths)];
  return {
    json: { enter_again: losses, ...pathsJson(paths) },
    text: `${lines.join('\n')}\n\n${listed(losses)}`,
  };
}

function checked(given: string): string {
  const secret = given.trim();
  try {
    if (/[\r\n]/.test(secret)) throw new Error('must be one line');
    return longSecret(secret);
  } catch (error) {
    throw new OperatorError(`The new secret ${(error as Error).message}.`);
  }
}

/** Opens the database without the secret, and under a name that tells its connections from a server's. */
async function onInstallation<Result>(
  settings: Settings,
  work: (installation: Installation) => Promise<Result>,
): Promise<Result> {
  const log = new Log('warn');
  const postgres = await locateInstallation(settings, log);
  try {
    const url = `${postgres.url}${postgres.url.includes('?') ? '&' : '?'}application_name=formhold-secret`;
    const database = await openDatabase(url, DATA_MODEL, log);
    return await work({ settings, database, places: SEALED_PLACES }).finally(() => database.close());
  } finally {
    await postgres.release?.();
  }
}

function nextSteps({ file, replaced }: SecretPaths): string[] {
  return [
    file
      ? `The new secret is in ${file}. A node with another DATA_DIR needs it as APP_SECRET.`
      : 'Give every node the new secret as APP_SECRET.',
    ...(replaced ? [`The one that was there is now ${replaced}.`] : []),
    'Then start the servers, and make a new backup.',
  ];
}

const pathsJson = ({ file, replaced }: SecretPaths): object => ({
  secret_file: file,
  replaced_secret_file: replaced,
});

function listed(losses: Loss[]): string {
  if (losses.length === 0) return 'Nothing has to be entered again.';
  const lines = losses.map(({ team_id, id, description }) =>
    ['', team_id, id, printable(description)].filter((part) => part !== null).join('  '),
  );
  return `To enter again after the reset:\n${lines.join('\n')}`;
}
