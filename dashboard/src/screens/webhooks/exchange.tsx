import { Stack, Text, Title } from '@mantine/core';
import type { ReactElement } from 'react';
import { CodeBlock } from '../../kit/code-block';
import { useSession } from '../../shell/session';
import type { Delivery } from './hooks-api';

/** Both bodies exactly as they travelled, since a signature covers the raw text. */
export function Exchange({ of }: { of: Pick<Delivery, 'request_body' | 'response_body'> }): ReactElement {
  if (!useSession().can('submissions:read'))
    return <Text c="dimmed">Only those who may read submissions see the request and response.</Text>;
  return (
    <>
      <Body title="Request" text={of.request_body} />
      <Body title="Response" text={of.response_body} />
    </>
  );
}

function Body({ title, text }: { title: string; text: string | null }): ReactElement {
  return (
    <Stack gap={6}>
      <Title order={3}>{title}</Title>
      {text ? (
        <CodeBlock code={text} label={`the ${title.toLowerCase()}`} />
      ) : (
        <Text c="dimmed">No body.</Text>
      )}
    </Stack>
  );
}
