import { labelled, type Outcome } from '../output.js';
import { Remote, type UrlOption } from './remote.js';

export type RemoteForm = Record<string, unknown> &
  Record<'id' | 'public_id' | 'name' | 'status', string> & {
    version: number;
    submission_count: number;
  };

interface FormsPage {
  data: RemoteForm[];
  meta: { next_cursor: string | null };
}

export async function allForms(remote: Remote): Promise<RemoteForm[]> {
  const forms: RemoteForm[] = [];
  const query = new URLSearchParams({ per_page: '100' });
  for (;;) {
    const { data, meta } = await remote.json<FormsPage>(`/api/v1/forms?${query.toString()}`, 'meta');
    forms.push(...data);
    if (!meta.next_cursor) return forms;
    query.set('cursor', meta.next_cursor);
  }
}

export async function listForms(options: UrlOption): Promise<Outcome> {
  const forms = await allForms(Remote.withToken(options));
  const rows = forms.map(({ public_id, name, status, version, submission_count }): [string, string] => [
    public_id,
    `${name} (${status}, version ${version}, submissions: ${submission_count})`,
  ]);
  return { json: forms, text: forms.length ? labelled(Object.fromEntries(rows)) : 'There are no forms yet.' };
}
