import type { VNode } from 'preact';
import type { ApiError, FieldErrors } from '../errors/api-error.js';
import { Notice } from './layout.js';

/** Errors that are added to a form pile up, and only the last one is still true. */
const ONLY_THE_LAST = '.formhold-error:has(~.formhold-error){display:none}';

export function ErrorPage({ error }: { error: ApiError }): VNode {
  return (
    <Notice title={error.status === 404 ? 'Not found' : 'That did not go through'} tone="bad">
      <Cause error={error} />
      <p class="muted">{error.tip}</p>
      <p class="note muted">
        Error {error.status}, <code>{error.code}</code>
      </p>
    </Notice>
  );
}

/** For a place in another site's page. */
export function ErrorFragment({ error }: { error: ApiError }): VNode {
  return (
    <div class="formhold-error" role="alert" data-error={error.code}>
      <style>{ONLY_THE_LAST}</style>
      <Cause error={error} />
      <p>{error.tip}</p>
    </div>
  );
}

function Cause({ error }: { error: ApiError }): VNode {
  const fields = Object.entries((error.details.errors ?? {}) as FieldErrors);
  if (fields.length === 0) return <p>{error.message}</p>;
  return (
    <ul>
      {fields.map(([name, messages]) => (
        <li>
          <strong>{name}</strong>: {messages.join(' ')}
        </li>
      ))}
    </ul>
  );
}
