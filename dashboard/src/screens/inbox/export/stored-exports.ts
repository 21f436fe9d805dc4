import type { UseMutationResult } from '@tanstack/react-query';
import { answerOf, api, type Shapes } from '../../../api/client';
import { useAction } from '../../../api/queries';

export type StoredExport = Shapes['ExportResource'];

export const isUnderWay = ({ status }: StoredExport): boolean => status === 'queued' || status === 'running';

export function useCancelExport(onSuccess?: () => void): UseMutationResult<unknown, Error, StoredExport> {
  return useAction(
    ({ form_id: form, id }: StoredExport): Promise<unknown> =>
      answerOf(api.DELETE('/api/v1/forms/{form}/exports/{id}', { params: { path: { form, id } } })),
    { refreshes: ['export-list'], success: 'Export cancelled', onSuccess },
  );
}
