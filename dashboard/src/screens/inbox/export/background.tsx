import { Button, Group, Modal, Progress, Stack, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { type ReactElement, useEffect } from 'react';
import { answerOf, api } from '../../../api/client';
import { NoMail } from '../../../kit/no-mail';
import { Failure } from '../../../kit/states';
import { useSendsMail } from '../../../shell/session';
import { saveByPost } from '../downloads';
import { counted } from '../submission';
import { isUnderWay, type StoredExport, useCancelExport } from './stored-exports';

export function BackgroundExport({
  started,
  onClose,
}: {
  started: StoredExport;
  onClose: () => void;
}): ReactElement {
  const sendsMail = useSendsMail();
  const cancel = useCancelExport(onClose);
  const path = { form: started.form_id, id: started.id };
  const { data = started, error } = useQuery({
    queryKey: ['exports', started.id],
    queryFn: async () =>
      (await answerOf(api.GET('/api/v1/forms/{form}/exports/{id}', { params: { path } }))).data,
    staleTime: Infinity,
    refetchInterval: ({ state }) =>
      isUnderWay(state.data ?? started) && (state.dataUpdateCount < 4 && !state.error ? 1000 : 4000),
  });
  const { status, download_url: url, rows_done: done, rows_total: total } = data;
  useEffect(() => {
    if (url) saveByPost(url);
  }, [url]);
  const ended = !isUnderWay(data) && status !== 'ready' && status !== 'downloaded';
  return (
    <Modal opened title="Export submissions" onClose={onClose}>
      <Stack>
        {ended ? (
          <Failure error={new Error(data.error ?? 'This export is no longer available. Start a new one.')} />
        ) : (
          <>
            <Progress
              aria-label="Export progress"
              value={isUnderWay(data) ? (100 * done) / (total || 1) : 100}
            />
            <Text role="status">
              {total === null ? 'Waiting to start…' : `${done.toLocaleString()} of ${counted(total)}`}
            </Text>
            {sendsMail ? (
              <Text c="dimmed">
                {isUnderWay(data)
                  ? 'You can close this. A link is mailed to you when the file is ready.'
                  : 'The download has started. If it breaks off, use the link that is mailed to you.'}
              </Text>
            ) : (
              <NoMail>
                {isUnderWay(data)
                  ? 'Keep this open: the download starts when the file is ready.'
                  : 'The download has started. If it breaks off, export again.'}
              </NoMail>
            )}
          </>
        )}
        <Failure error={error} />
        <Group justify="flex-end" gap="xs">
          {isUnderWay(data) && (
            <Button variant="default" loading={cancel.isPending} onClick={() => cancel.mutate(data)}>
              Cancel export
            </Button>
          )}
          <Button variant="default" onClick={onClose}>
            Close
          </Button>
        </Group>
      </Stack>
    </Modal>
  );
}
