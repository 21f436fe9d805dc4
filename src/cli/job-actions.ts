import { OperatorError } from '../platform/errors/operator-error.js';
import * as admin from '../platform/jobs/job-admin.js';
import { readBacklog } from '../platform/jobs/job-inspection.js';
import type { Runtime } from '../platform/runtime.js';
import { jobEndings } from './job-endings.js';
import { labelled, type Outcome } from './output.js';

interface Options {
  kind?: string;
  failing?: boolean;
  all?: boolean;
  limit?: string;
}

const MOST_LISTED = 10_000;

async function readFilter(
  { database }: Runtime,
  { kind, failing }: Options,
  ids: string[],
): Promise<admin.JobFilter> {
  const bad = ids.find((id) => !/^\d{1,15}$/.test(id));
  if (bad !== undefined)
    throw new OperatorError(`"${bad}" is not a job's id. "formhold jobs list" shows the ids.`);
  const known = [...jobEndings(database).keys()];
  // Another release may have left jobs of a kind that this one does not know.
  if (kind !== undefined && !known.includes(kind) && (await admin.countJobs(database, { kind })).total === 0)
    throw new OperatorError(`There is no kind of job "${kind}". The kinds are ${known.join(', ')}.`);
  if (ids.length === 0) return { kind, failing };

  const wanted = ids.map(Number);
  const found = await admin.listJobs(database, { ids: wanted }, wanted.length);
  const missing = wanted.filter((id) => !found.some((job) => job.id === id));
  if (missing.length > 0)
    throw new OperatorError(`There is no job ${missing.join(', ')}; it may be done. Nothing was changed.`);
  return { ids: wanted, kind, failing };
}

function describe(job: admin.ListedJob): string {
  const state = job.state === 'later' ? `due at ${job.due_at!.toISOString()}` : job.state;
  const facts = [job.id, job.kind, job.group, job.submission_id, state, `attempts: ${job.attempts}`];
  const failure =
    job.failing_since &&
    `\n    failing since ${job.failing_since.toISOString()}, faults: ${job.faults}. ${job.fault}`;
  return facts.filter((fact) => fact !== null).join('  ') + (failure ?? '');
}

export async function listJobs(runtime: Runtime, options: Options): Promise<Outcome> {
  const { database } = runtime;
  const limit = Number(options.limit ?? 50);
  if (!Number.isInteger(limit) || limit < 1 || limit > MOST_LISTED)
    throw new OperatorError(`--limit must be a whole number from 1 to ${MOST_LISTED}.`);
  const filter = await readFilter(runtime, options, []);
  const [{ total }, jobs, backlog] = await Promise.all([
    admin.countJobs(database, filter),
    admin.listJobs(database, filter, limit),
    readBacklog(database),
  ]);
  const json = { total, jobs, backlog };
  if (jobs.length === 0) return { json, text: 'No such job is waiting.' };
  const kinds = backlog.map(
    ({ kind, due, later }) => [kind, `${due} due, ${later} running or not due yet`] as const,
  );
  const shown = `The oldest ${jobs.length} of ${total}:\n\n${jobs.map(describe).join('\n')}`;
  return { json, text: `All jobs:\n\n${labelled(Object.fromEntries(kinds))}\n\n${shown}` };
}

export async function retryJobs(runtime: Runtime, options: Options, ...ids: string[]): Promise<Outcome> {
  if (ids.length === 0 && !options.all && !options.failing && options.kind === undefined)
    throw new OperatorError('Say which jobs to retry: give their ids, --kind, --failing or --all.');
  const filter = await readFilter(runtime, options, ids);
  const { total } = await admin.countJobs(runtime.database, filter);
  const retried = await admin.retryJobs(runtime.database, filter);
  const skipped = Math.max(0, total - retried);
  const rest = skipped > 0 ? ` Left alone, as they are running or have not failed: ${skipped}.` : '';
  return { json: { retried, skipped }, text: `Jobs that are due now: ${retried}.${rest}` };
}

export async function dropJobs(runtime: Runtime, options: Options, ...ids: string[]): Promise<Outcome> {
  const { database } = runtime;
  const filter = await readFilter(runtime, options, ids);
  const { total, last_id } = await admin.countJobs(database, filter);
  if (ids.length === 0 && !options.all)
    throw new OperatorError(
      `Nothing was dropped. Give the jobs' ids, or add --all to drop all that match (${total}).`,
    );

  const endings = jobEndings(database);
  const kinds = new Map<string, number>();
  let dropped = 0;
  for (;;) {
    const jobs = await database.transaction(async (transaction) => {
      const some = await admin.dropSomeJobs(transaction, filter, last_id);
      for (const job of some) await endings.get(job.kind)?.close?.(transaction, job);
      return some;
    });
    if (jobs.length === 0) break;
    dropped += jobs.length;
    for (const { kind } of jobs) kinds.set(kind, (kinds.get(kind) ?? 0) + 1);
  }
  const skipped = Math.max(0, total - dropped);
  const lines = [...kinds].map(
    ([kind, count]) => `  ${kind}: ${count}. ${endings.get(kind)?.consequence ?? ''}`,
  );
  if (skipped > 0) lines.push(`Left alone, as they are running or done: ${skipped}.`);
  return {
    json: { dropped, skipped, kinds: Object.fromEntries(kinds) },
    text: [`Jobs dropped: ${dropped}.`, ...lines].join('\n'),
  };
}
