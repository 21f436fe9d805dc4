import { existsSync } from 'node:fs';
import { normaliseDomain } from '../../forms/domains.js';
import { ClientError } from './client-error.js';
import { readJsonFile } from './json-file.js';
import { isObject } from './remote.js';
import { writeWholeFile } from './whole-file.js';

const FILE = '.formhold';
const KEYS = ['url', 'email', 'handler_id', 'handler_url'] as const;

export type Entry = Record<(typeof KEYS)[number] | 'domain', string>;

export async function readEntries(): Promise<Entry[]> {
  if (!existsSync(FILE)) return [];
  const content = await readJsonFile(FILE);
  const invalid = (fault: string): ClientError =>
    new ClientError('invalid_file', `${FILE} ${fault}.`, 'Repair it, or delete it and run formhold init.');
  if (!isObject(content)) throw invalid('must hold an object with one entry a domain');
  return Object.entries(content).map(([domain, entry]) => {
    const missing = KEYS.find((key) => !isObject(entry) || typeof entry[key] !== 'string');
    if (missing) throw invalid(`has no ${missing} for ${domain}`);
    return { ...(entry as Entry), domain };
  });
}

export function storedDomain(domain: string): string {
  return normaliseDomain(domain) ?? domain;
}

export async function saveEntry(entry: Entry): Promise<void> {
  const entries = [...(await readEntries()), entry].map(({ domain, ...rest }) => [domain, rest] as const);
  await writeWholeFile(FILE, [`${JSON.stringify(Object.fromEntries(entries), null, 2)}\n`]);
}

export async function pickEntry(wanted: string | undefined): Promise<Entry> {
  const entries = await readEntries();
  if (entries.length === 0)
    throw new ClientError('not_set_up', `This folder has no form in ${FILE}.`, 'Run formhold init first.');
  const matches = entries.filter(({ domain }) => wanted === undefined || domain === storedDomain(wanted));
  if (matches.length === 1) return matches[0]!;
  const domains = entries.map(({ domain }) => domain);
  const [code, fault] =
    wanted === undefined ? ['ambiguous_domain', 'several domains'] : ['unknown_domain', `no ${wanted}, only`];
  throw new ClientError(code, `${FILE} has ${fault}: ${domains.join(', ')}.`, 'Pick one with --domain.', {
    domains,
  });
}
