import { DATA_MODEL } from '../entities.js';
import type { Environment, Settings } from '../platform/config/settings.js';
import type { Database } from '../platform/database/database.js';
import { openDatabase } from '../platform/database/open-database.js';
import { OperatorError } from '../platform/errors/operator-error.js';
import { Log } from '../platform/logging/log.js';
import { locateInstallation } from '../platform/runtime.js';
import * as stored from './database-checks.js';
import { codeOf, fault, type Finding, fine } from './finding.js';
import { checkProxy } from './proxy-check.js';
import { checkRedis, checkSmtp } from './service-checks.js';
import { checkDisk, checkSharedFiles, checkStorage } from './storage-checks.js';
import { readUsableSettings } from './usable-settings.js';

/** For each of four stages: reaching the database, the checks, closing it, and stopping an embedded one. */
const STAGE_MS = 15_000;

export type Check = Finding & { name: string };
type Look = () => Finding | Promise<Finding>;

/** Runs every check, whatever the others find. `unread` says why `.env` is not part of the environment. */
export async function examine(
  environment: Environment,
  { unread, stageMs = STAGE_MS }: { unread?: string; stageMs?: number } = {},
): Promise<Check[]> {
  const usable = readUsableSettings(environment);
  const { settings } = usable;
  const problems = [...(unread ? [unread] : []), ...usable.problems.map((problem) => `${problem}.`)];
  const given = (names: string[], look: Look): Look => {
    const bad = names.find((name) => usable.isBad(name));
    return bad ? () => fault(`Not checked: mend the setting ${bad} first.`) : look;
  };

  const closers: (() => unknown)[] = [];
  let database: Database | undefined;
  const reaching = run(
    given(['DATABASE_URL'], async () => {
      database = await reach(settings, closers);
      return stored.checkDatabase(database, settings);
    }),
    stageMs,
  );
  const onDatabase = async (
    look: (database: Database, settings: Settings) => Promise<Finding>,
  ): Promise<Finding> => {
    await reaching;
    const reached = database;
    return reached
      ? run(() => look(reached, settings), stageMs)
      : fault('Not checked: mend the database first.');
  };
  const onTables = (look: (database: Database) => Promise<Finding>): Promise<Finding> =>
    onDatabase(async (reached) =>
      (await stored.compareMigrations(reached)).pending > 0
        ? fault('Not checked: migrate first.')
        : look(reached),
    );

  const findings: Record<string, Finding | Promise<Finding>> = {
    settings:
      problems.length > 0
        ? fault(`${problems.join(' ')} Correct that in the environment or in .env.`)
        : fine('Every setting is valid.'),
    database: reaching,
    write: onDatabase(stored.checkWrite),
    migrations: onDatabase(stored.checkMigrations),
    secret: given(['APP_SECRET'], () => onDatabase(stored.checkSecret))(),
    disk: run(() => checkDisk(settings), stageMs),
    storage: run(
      given(['S3'], () => checkStorage(settings)),
      stageMs,
    ),
    shared_files: given(['S3'], () => onDatabase(checkSharedFiles))(),
    redis: run(
      given(['REDIS_URL'], () => checkRedis(settings, stageMs / 3)),
      stageMs,
    ),
    smtp: run(
      given(['SMTP_URL'], () => checkSmtp(settings, (stageMs * 2) / 3)),
      stageMs,
    ),
    proxy: given(['PUBLIC_URL', 'HOST', 'TRUST_PROXY'], () => checkProxy(settings, environment))(),
    job_backlog: onTables(stored.checkBacklog),
    failing_jobs: onTables(stored.checkFailingJobs),
  };
  const checks: Check[] = [];
  for (const [name, finding] of Object.entries(findings)) checks.push({ name, ...(await finding) });
  for (const close of closers.reverse()) await within(stageMs, close).catch(() => undefined);
  return checks;
}

/** Sets nothing up and migrates nothing. An embedded database that is stopped runs until the checks are done. */
async function reach(settings: Settings, closers: (() => unknown)[]): Promise<Database> {
  const log = new Log('silent');
  const postgres = await locateInstallation(settings, log);
  closers.push(() => postgres.release?.());
  const database = await openDatabase(postgres.url, DATA_MODEL, log, { migrates: false });
  closers.push(() => database.close());
  return database;
}

function run(look: Look, limitMs: number): Promise<Finding> {
  return within(limitMs, look).catch((error: unknown) =>
    fault(
      error instanceof OperatorError
        ? error.message
        : `The check failed (${codeOf(error)}). Mend the other faults, and run this as the server's user.`,
    ),
  );
}

async function within<Result>(limitMs: number, work: () => Result | Promise<Result>): Promise<Result> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<never>((_, reject) => {
    const message = `No answer within ${limitMs / 1000} seconds. Check its address, the firewall, and that it runs.`;
    timer = setTimeout(reject, limitMs, new OperatorError(message));
  });
  try {
    return await Promise.race([work(), late]);
  } finally {
    clearTimeout(timer);
  }
}
