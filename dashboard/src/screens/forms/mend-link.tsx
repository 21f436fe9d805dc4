import { Button } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import type { Form } from '../../api/forms';
import { useSession } from '../../shell/session';

/** Leads to the tab of the form where something is put right, for a member who may do that. */
export function MendLink({ form, to, children }: { form: Form; to: string; children: string }): ReactNode {
  return (
    useSession().can('forms:write') && (
      <Button component={Link} to={`/forms/${form.id}/${to}`} variant="default" size="xs">
        {children}
      </Button>
    )
  );
}
