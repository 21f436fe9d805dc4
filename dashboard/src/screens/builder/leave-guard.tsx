import { Text } from '@mantine/core';
import { type ReactNode, useEffect } from 'react';
import { useBlocker } from 'react-router';
import { FormDialog } from '../../kit/dialogs';

/** Asks before leaving, for as long as it is rendered. */
export function LeaveGuard(): ReactNode {
  const blocker = useBlocker(
    ({ currentLocation, nextLocation }) => currentLocation.pathname !== nextLocation.pathname,
  );
  useEffect(() => {
    const ask = (event: Event): void => event.preventDefault();
    addEventListener('beforeunload', ask);
    return () => removeEventListener('beforeunload', ask);
  }, []);
  return (
    blocker.state === 'blocked' && (
      <FormDialog
        title="Leave without saving?"
        submitLabel="Leave"
        danger
        action={{ isPending: false, error: null }}
        onSubmit={() => blocker.proceed()}
        onClose={() => blocker.reset()}
      >
        <Text>Your changes to this form will be lost.</Text>
      </FormDialog>
    )
  );
}
