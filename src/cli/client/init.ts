import { createInterface } from 'node:readline/promises';
import { labelled, type Outcome } from '../output.js';
import { ClientError } from './client-error.js';
import { readEntries, saveEntry, storedDomain } from './project-file.js';
import { baseUrl, namedUrl, Remote } from './remote.js';
import type { SiteOptions, SetupState } from './site-actions.js';

const QUESTIONS = {
  url: 'Formhold server (such as https://forms.example.com): ',
  email: 'Address that gets the submissions: ',
  domain: 'Domain of your site (such as example.com): ',
};
type Answers = Record<keyof typeof QUESTIONS, string>;

interface InitOptions extends SiteOptions {
  email?: string;
  handlerId?: string;
  force?: boolean;
}

async function completed(given: Partial<Answers>, mayAsk: boolean): Promise<Answers> {
  const missing = (Object.keys(QUESTIONS) as (keyof Answers)[]).filter((key) => !given[key]);
  if (missing.length === 0) return given as Answers;
  const flags = missing.map((key) => `--${key}`);
  const incomplete = new ClientError('missing_options', `init needs ${flags.join(', ')}.`, undefined, {
    missing: flags,
  });
  if (!mayAsk) throw incomplete;
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  const closed = new AbortController();
  terminal.once('close', () => closed.abort());
  const answers = { ...given };
  try {
    for (const key of missing)
      while (!answers[key]) answers[key] = (await terminal.question(QUESTIONS[key], closed)).trim();
  } catch {
    throw incomplete;
  } finally {
    terminal.close();
  }
  return answers as Answers;
}

export async function init(options: InitOptions): Promise<Outcome> {
  const entries = await readEntries();
  const entryOf = (name = ''): (typeof entries)[number] | undefined =>
    entries.find(({ domain }) => domain === storedDomain(name));
  const answers = await completed(
    { url: namedUrl(options) ?? entryOf(options.domain)?.url, email: options.email, domain: options.domain },
    process.stdin.isTTY && !options.json,
  );
  const older = entryOf(answers.domain);
  if (older && !options.force)
    throw new ClientError(
      'already_set_up',
      `.formhold already has the form ${older.handler_id} for ${older.domain}.`,
      'See formhold status, or add --force to make a new form and replace the entry.',
    );

  const url = baseUrl(answers.url, 'The server');
  const { email } = answers;
  const { handler_id, handler_url, status } = await new Remote(url).json<SetupState>('/setup', 'handler_id', {
    json: { email, domain: answers.domain, handler_id: options.handlerId },
  });
  const entry = { domain: storedDomain(answers.domain), url, email, handler_id, handler_url };
  await saveEntry(entry).catch((error: Error) => {
    const message = `The form ${handler_url} was made, but .formhold could not be written: ${error.message}`;
    throw new ClientError('not_saved', message, undefined, entry);
  });
  return {
    json: { ...entry, status },
    text: [
      `Made a form for ${entry.domain} and saved it in .formhold.`,
      labelled({ Id: handler_id, Endpoint: handler_url }),
      `Open the link in the mail to ${email}, then run formhold snippet and formhold test.`,
    ].join('\n'),
  };
}
