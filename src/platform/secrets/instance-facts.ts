import type { Queries } from '../database/database.js';

type FactName = 'secret_fingerprint' | 'previous_secret' | 'storage_mark';

export async function readFact(queries: Queries, name: FactName): Promise<string | undefined> {
  const fact = await queries.first<{ value: string }>('SELECT value FROM instance_facts WHERE name = $1', [
    name,
  ]);
  return fact?.value;
}

export async function writeFact(queries: Queries, name: FactName, value: string): Promise<void> {
  await queries.rows(
    'INSERT INTO instance_facts (name, value) VALUES ($1, $2) ON CONFLICT (name) DO UPDATE SET value = $2',
    [name, value],
  );
}

/** Writes the fact unless another node has, and returns the value that holds. */
export async function claimFact(queries: Queries, name: FactName, value: string): Promise<string> {
  const fact = await queries.one<{ value: string }>(
    `INSERT INTO instance_facts (name, value) VALUES ($1, $2)
     ON CONFLICT (name) DO UPDATE SET value = instance_facts.value RETURNING value`,
    [name, value],
  );
  return fact.value;
}

export async function dropFact(queries: Queries, name: FactName): Promise<void> {
  await queries.rows('DELETE FROM instance_facts WHERE name = $1', [name]);
}
