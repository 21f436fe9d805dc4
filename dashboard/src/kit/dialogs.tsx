import { Button, Group, Modal, Stack, Text } from '@mantine/core';
import type { ReactElement, ReactNode } from 'react';
import { CodeBlock } from './code-block';
import { Failure } from './states';

interface FormDialogProps {
  title: string;
  submitLabel: string;
  /** For what cannot be undone. */
  danger?: boolean;
  wide?: boolean;
  action: { isPending: boolean; error: Error | null };
  onSubmit: () => void;
  onClose: () => void;
  children: ReactNode;
}

/** A form or a confirmation in a dialog. Render it only while it is open, so that it starts afresh each time. */
export function FormDialog({
  title,
  submitLabel,
  danger,
  wide,
  action,
  onSubmit,
  onClose,
  children,
}: FormDialogProps): ReactElement {
  return (
    <Modal opened title={title} onClose={onClose} size={wide ? 'lg' : 'md'}>
      <form
        onSubmit={(event) => {
          event.preventDefault();
          event.stopPropagation();
          onSubmit();
        }}
      >
        <Stack>
          {children}
          <Failure error={action.error} />
          <Group justify="flex-end" gap="xs" mt="xs">
            <Button variant="default" onClick={onClose}>
              Cancel
            </Button>
            <Button type="submit" color={danger ? 'red' : undefined} loading={action.isPending}>
              {submitLabel}
            </Button>
          </Group>
        </Stack>
      </form>
    </Modal>
  );
}

interface SecretDialogProps {
  title: string;
  secret: string;
  onClose: () => void;
  children?: ReactNode;
}

export function SecretDialog({ title, secret, onClose, children }: SecretDialogProps): ReactElement {
  return (
    <Modal opened title={title} onClose={onClose} size="lg" closeOnClickOutside={false}>
      <Stack>
        <Text c="dimmed">Copy it now. It is shown only this once.</Text>
        <CodeBlock code={secret} label="the secret" />
        {children}
        <Button ml="auto" onClick={onClose}>
          Done
        </Button>
      </Stack>
    </Modal>
  );
}
