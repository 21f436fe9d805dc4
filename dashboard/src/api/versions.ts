import { compileSchema } from '../../../src/schemas/compile';
import type { Schema } from '../../../src/schemas/schema';
import { answerOf, api, type Shapes } from './client';
import type { Form } from './forms';
import { queryClient } from './queries';

// A version never changes.
const FOR_GOOD = { staleTime: Infinity, gcTime: Infinity };

export function compiled(definition: object | null): Schema | null {
  return definition && compileSchema(definition).schema;
}

export function loadVersion(form: string, version: number): Promise<Shapes['VersionResource']> {
  const path = { form, version: String(version) };
  return queryClient.fetchQuery({
    ...FOR_GOOD,
    queryKey: ['versions', form, version],
    queryFn: async () =>
      (await answerOf(api.GET('/api/v1/forms/{form}/versions/{version}', { params: { path } }))).data,
  });
}

function loadedForms(): Form[] {
  return ['one', 'all']
    .flatMap((kind) => queryClient.getQueriesData<Form | Form[]>({ queryKey: ['forms', kind] }))
    .flatMap(([, data]) => data ?? []);
}

/** Costs a call only for a version that no loaded form is at, and only once. */
export function schemaOfVersion(form: string, version: number): Promise<Schema | null> {
  return queryClient.fetchQuery({
    ...FOR_GOOD,
    queryKey: ['schemas', form, version],
    queryFn: async () => {
      const loaded = loadedForms().find((other) => other.id === form && other.version === version);
      return compiled((loaded ?? (await loadVersion(form, version))).schema);
    },
  });
}
