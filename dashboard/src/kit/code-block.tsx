import { ActionIcon, Box, CopyButton } from '@mantine/core';
import { Check, Copy } from 'lucide-react';
import type { ReactElement } from 'react';

/** `label` names the text, as in "Copy the token". */
export function CodeBlock({ code, label }: { code: string; label: string }): ReactElement {
  return (
    <Box pos="relative">
      <pre className="code" tabIndex={0} role="group" aria-label={label}>
        {code}
      </pre>
      <CopyButton value={code}>
        {({ copied, copy }) => (
          <ActionIcon
            variant="default"
            pos="absolute"
            top={9}
            right={9}
            onClick={copy}
            aria-label={copied ? 'Copied' : `Copy ${label}`}
          >
            {copied ? <Check size={14} aria-hidden /> : <Copy size={14} aria-hidden />}
          </ActionIcon>
        )}
      </CopyButton>
    </Box>
  );
}
