import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { eventually } from './scratch.js';

/** The text of every object in the server's file store. */
export function storedObjects(server) {
  const root = join(server.environment.DATA_DIR, 'files');
  return (existsSync(root) ? readdirSync(root, { recursive: true, withFileTypes: true }) : [])
    .filter((entry) => entry.isFile())
    .map((entry) => readFileSync(join(entry.parentPath, entry.name), 'utf8'));
}

/** Starts a background export and waits for it. Returns its resource, with the `path` that shows it. */
export async function readyExport(client, form, options = {}) {
  const started = await client.post(`/forms/${form.id}/exports`, options);
  expect(started).toMatchObject({ status: 202, body: { data: { status: 'queued', download_url: null } } });
  const path = `/forms/${form.id}/exports/${started.body.data.id}`;
  return eventually(async () => {
    const { data } = (await client.get(path)).body;
    expect(data.status).toBe('ready');
    return { ...data, path };
  }, 8000);
}
