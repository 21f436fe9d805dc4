import { ActionIcon } from '@mantine/core';
import type { LucideIcon } from 'lucide-react';
import type { ReactElement } from 'react';

interface IconButtonProps {
  icon: LucideIcon;
  label: string;
  /** Does nothing but keeps the focus, which a disabled button would drop. */
  idle?: boolean;
  onClick: () => void;
}

export function IconButton({ icon: Icon, label, idle, onClick }: IconButtonProps): ReactElement {
  return (
    <ActionIcon
      variant="subtle"
      color="gray"
      c="dimmed"
      aria-label={label}
      title={label}
      aria-disabled={idle}
      opacity={idle ? 0.35 : undefined}
      onClick={idle ? undefined : onClick}
    >
      <Icon size={15} aria-hidden />
    </ActionIcon>
  );
}
