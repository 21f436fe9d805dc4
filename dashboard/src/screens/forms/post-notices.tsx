import { Button } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { answerOf, api, type Shapes } from '../../api/client';
import type { Form } from '../../api/forms';
import { useAction } from '../../api/queries';
import { carriedFieldsQuery, loadRecentPosts } from '../../api/recent-posts';
import { loadVersion } from '../../api/versions';
import { Names, Notice } from '../../kit/notice';
import { Time } from '../../kit/time';
import { useSession } from '../../shell/session';
import { Fates } from '../builder/fates';
import { proposeFields, strangersTo } from '../builder/proposal';
import { MendLink } from './mend-link';

export function UnknownFields({ form }: { form: Form }): ReactNode {
  const { data = [] } = useQuery(carriedFieldsQuery(form, true));
  const { can } = useSession();
  const keep = useAction(
    () =>
      answerOf(
        api.PUT('/api/v1/forms/{form}', {
          params: { path: { form: form.id } },
          body: { unknown_fields: 'keep' },
        }),
      ),
    { refreshes: ['forms'], success: 'Unknown fields are kept from now on' },
  );
  const unknown = strangersTo(form, data);
  if (unknown.length === 0) return null;
  const addable = proposeFields(unknown).map(({ name }) => name);
  const unfit = unknown.map(({ name }) => name).filter((name) => !addable.includes(name));
  const keeps = form.unknown_fields === 'keep';
  return (
    <Notice
      action={
        <>
          {addable.length > 0 && (
            <MendLink form={form} to="builder?add=unknown">
              Add them in the builder
            </MendLink>
          )}
          {!keeps && can('forms:write') && (
            <Button variant="default" size="xs" loading={keep.isPending} onClick={() => keep.mutate()}>
              Keep unknown fields
            </Button>
          )}
        </>
      }
    >
      <strong>Recent posts carried fields that this form does not know.</strong>
      <Fates fields={unknown} keeps={keeps} />
      {unfit.length > 0 && (
        <div>
          No field can take <Names names={unfit} />, because of a nested value or an unusable name.
        </div>
      )}
    </Notice>
  );
}

/** The newest post that went to an older version although the present one was there. */
async function loadLaggard({ id, version }: Form): Promise<Shapes['SubmissionResource'] | null> {
  const post = (await loadRecentPosts(id)).find((recent) => recent.version < version);
  if (!post) return null;
  const { created_at } = await loadVersion(id, version);
  return new Date(post.submitted_at) > new Date(created_at) ? post : null;
}

export function OlderVersion({ form }: { form: Form }): ReactNode {
  const { data: post } = useQuery({
    queryKey: ['inbox', 'laggard', form.id, form.version],
    queryFn: () => loadLaggard(form),
  });
  if (!post) return null;
  return (
    <Notice>
      <strong>A site still posts to version {post.version}</strong>, last on <Time at={post.submitted_at} />.
      This is version {form.version}. Such posts are checked against the older fields: answers to newer ones
      are kept unchecked, and their files may not be stored. Paste the snippet below into the site again, or
      take <code>?version={post.version}</code> out of its address.
    </Notice>
  );
}
