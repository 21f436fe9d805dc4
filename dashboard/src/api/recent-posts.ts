import type { UseQueryOptions } from '@tanstack/react-query';
import { answerOf, api, type Shapes } from './client';
import type { Form } from './forms';

export type CarriedField = Shapes['CarriedField'];

/** What recent posts carried; with `unknown`, only what the form's schema lacks. Needs `submissions:read`. */
export function carriedFieldsQuery(
  { id, version }: Form,
  unknown: boolean = false,
): UseQueryOptions<CarriedField[]> {
  return {
    queryKey: ['inbox', 'fields', id, unknown && version],
    queryFn: async () => {
      const params = { path: { form: id }, query: { unknown } };
      return (await answerOf(api.GET('/api/v1/forms/{form}/fields', { params }))).data;
    },
    // A post may have come since the screen was last open.
    gcTime: 0,
  };
}

export async function loadRecentPosts(form: string): Promise<Shapes['SubmissionResource'][]> {
  const params = { path: { form }, query: { per_page: 20 } };
  return (await answerOf(api.GET('/api/v1/forms/{form}/submissions', { params }))).data;
}
