import { Button, Group, Stack, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import type { ReactElement, ReactNode } from 'react';
import { answerOf, api } from '../../../api/client';
import { Failure } from '../../../kit/states';
import { Time } from '../../../kit/time';
import { saveByPost } from '../downloads';
import { counted } from '../submission';
import { isUnderWay, type StoredExport, useCancelExport } from './stored-exports';

const MOST_ENDED = 3;

const isOpen = (stored: StoredExport): boolean => isUnderWay(stored) || stored.status === 'ready';

function stateOf({ status, rows_done: done, rows_total: total, error }: StoredExport): string {
  if (status === 'running' && total !== null) return `${done.toLocaleString()} of ${counted(total)}`;
  if (status === 'queued' || status === 'running') return 'Waiting to start';
  if (status === 'ready') return `Ready, with ${counted(done)}`;
  if (status === 'failed') return `Failed. ${error}`;
  return error ?? (status === 'downloaded' ? 'Downloaded' : 'Expired');
}

function ExportRow({ stored }: { stored: StoredExport }): ReactElement {
  const cancel = useCancelExport();
  const { download_url: url } = stored;
  return (
    <Group component="li" gap="xs" wrap="nowrap">
      <div style={{ flex: 1 }}>
        <Text fz="sm">{stateOf(stored)}</Text>
        <Text c="dimmed" fz="xs">
          <Time at={stored.created_at} />
        </Text>
      </div>
      {url && (
        <Button variant="default" size="xs" onClick={() => saveByPost(url)}>
          Download
        </Button>
      )}
      {isOpen(stored) && (
        <Button variant="default" size="xs" loading={cancel.isPending} onClick={() => cancel.mutate(stored)}>
          Cancel export
        </Button>
      )}
    </Group>
  );
}

/** The form's background exports that are under way or ready, and the last few that ended. */
export function RecentExports({ form }: { form: string }): ReactNode {
  const params = { path: { form }, query: { per_page: 100 } };
  const { data = [], error } = useQuery({
    queryKey: ['export-list', form],
    queryFn: async () => (await answerOf(api.GET('/api/v1/forms/{form}/exports', { params }))).data,
    staleTime: 0,
    refetchInterval: ({ state }) => state.data?.some(isUnderWay) === true && 4000,
  });
  if (data.length === 0) return <Failure error={error} />;
  const shown = [...data.filter(isOpen), ...data.filter((stored) => !isOpen(stored)).slice(0, MOST_ENDED)];
  return (
    <div>
      <Text fw={500} mb={4}>
        Recent exports
      </Text>
      <Stack component="ul" aria-label="Recent exports" gap="xs" p={0} m={0}>
        {shown.map((stored) => (
          <ExportRow key={stored.id} stored={stored} />
        ))}
      </Stack>
    </div>
  );
}
