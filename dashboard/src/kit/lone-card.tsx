import { Box, Stack, Text, Title } from '@mantine/core';
import { useDocumentTitle } from '@mantine/hooks';
import type { ReactElement, ReactNode } from 'react';
import logo from '../logo.svg';

interface LoneCardProps {
  title: string;
  description?: ReactNode;
  children: ReactNode;
}

/** A screen outside the shell, such as sign-in. */
export function LoneCard({ title, description, children }: LoneCardProps): ReactElement {
  useDocumentTitle(`${title} · Formhold`);
  return (
    <Box component="main" mih="100dvh" bg="var(--well)" px="md" py="10vh">
      <Stack className="card" maw={420} mx="auto" p="xl">
        <img src={logo} alt="Formhold" width={32} height={32} />
        <div>
          <Title order={1}>{title}</Title>
          {description && (
            <Text c="dimmed" mt={4}>
              {description}
            </Text>
          )}
        </div>
        {children}
      </Stack>
    </Box>
  );
}
