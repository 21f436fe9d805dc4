import type { Outcome } from '../output.js';
import { ClientError, printable } from './client-error.js';
import { type Difference, differences, hasSecret } from './form-difference.js';
import { allForms, type RemoteForm } from './list-forms.js';
import { planPush, type PushStep, readDefinitions, settingsOf } from './push-plan.js';
import { Remote, type UrlOption } from './remote.js';

interface PushOptions extends UrlOption {
  dryRun?: boolean;
  json?: boolean;
}

interface Saved {
  data: RemoteForm;
  submission_token?: string;
  warnings?: string[];
}

interface Pushed extends Omit<Saved, 'data'> {
  action: 'created' | 'updated' | 'unchanged';
  id: string | null;
  public_id: unknown;
  name: unknown;
  version: number | null;
  changes: Difference[];
}

function resultOf({ current, settings }: PushStep, changes: Difference[], form = current): Pushed {
  return {
    action: current ? (changes.length ? 'updated' : 'unchanged') : 'created',
    id: form?.id ?? null,
    public_id: form?.public_id ?? settings.public_id ?? null,
    name: form?.name ?? settings.name,
    version: form?.version ?? null,
    changes,
  };
}

async function push(remote: Remote, step: PushStep, dryRun: boolean): Promise<Pushed> {
  const { current, settings } = step;
  const expected = differences(current, settings);
  // A secret cannot be read back, so it is always sent: it may be a new one.
  if (dryRun || (expected.length === 0 && !hasSecret(settings))) return resultOf(step, expected);
  const { data, ...notes } = await remote.json<Saved>(
    `/api/v1/forms${current ? `/${current.id}` : ''}`,
    'data',
    {
      method: current ? 'PUT' : 'POST',
      json: settings,
    },
  );
  const changes = current ? differences(current, settingsOf(data)) : expected;
  const result = { ...resultOf(step, changes, data), ...notes };
  return current && notes.submission_token ? { ...result, action: 'updated' } : result;
}

function describe({ action, name, public_id, changes, warnings = [], submission_token }: Pushed): string {
  return [
    `${action}: ${String(name)}${typeof public_id === 'string' ? ` (${public_id})` : ''}`,
    ...changes.map(
      ({ path, from, to }) =>
        `  ${path}: ${action === 'created' ? '' : `${JSON.stringify(from)} -> `}${JSON.stringify(to)}`,
    ),
    ...warnings.map((warning) => `  Warning: ${warning}`),
    ...(submission_token ? [`  Submission token, shown once: ${submission_token}`] : []),
  ].join('\n');
}

export async function pushForms(options: PushOptions, path: string): Promise<Outcome> {
  const { dryRun = false } = options;
  const remote = Remote.withToken(options);
  const steps = planPush(await readDefinitions(path), await allForms(remote));
  const forms: Pushed[] = [];
  for (const step of steps) {
    try {
      forms.push(await push(remote, step, dryRun));
    } catch (error) {
      if (!(error instanceof ClientError)) throw error;
      // Earlier forms are saved, and their submission tokens are shown only now.
      if (!options.json) for (const form of forms) console.log(printable(describe(form)));
      throw new ClientError(error.code, `${step.label}: ${error.message}`, error.tip, {
        ...error.details,
        forms,
      });
    }
  }
  const lines = forms.length ? forms.map(describe) : [`${path} has no forms.`];
  if (dryRun) lines.push('This was a dry run: nothing was changed.');
  return { json: { dry_run: dryRun, forms }, text: lines.join('\n') };
}
