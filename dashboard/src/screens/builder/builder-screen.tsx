import { useQuery } from '@tanstack/react-query';
import { type ReactElement, useState } from 'react';
import { useSearchParams } from 'react-router';
import { useOpenForm } from '../../api/forms';
import { Loaded, NotAllowed } from '../../kit/states';
import { useSession } from '../../shell/session';
import { Builder } from './builder';
import { loadProposal } from './proposal';

export function BuilderScreen(): ReactElement {
  const form = useOpenForm();
  const { can } = useSession();
  const [search] = useSearchParams();
  // Decided once, since a save changes the form under the open builder.
  const [startsFromPosts] = useState(
    can('forms:write', 'submissions:read') && (!form.schema || search.has('add')),
  );
  const proposal = useQuery({
    enabled: startsFromPosts,
    queryKey: ['proposal', form.id],
    queryFn: () => loadProposal(form),
    staleTime: Infinity,
    gcTime: 0,
  });
  if (!can('forms:write')) return <NotAllowed />;
  if (!startsFromPosts) return <Builder proposed={[]} />;
  return <Loaded query={proposal}>{(proposed) => <Builder proposed={proposed} />}</Loaded>;
}
