import type { VNode } from 'preact';
import type { ApiError, FieldErrors } from '../errors/api-error.js';
import { Notice } from './layout.js';

export function ErrorPage({ error }: { error: ApiError }): VNode {
  const fields = Object.entries((error.details.errors ?? {}) as FieldErrors);
  return (
    <Notice title={error.status === 404 ? 'Not found' : 'That did not go through'} tone="bad">
      {fields.length === 0 ? (
        <p>{error.message}</p>
      ) : (
        <ul>
          {fields.map(([name, messages]) => (
            <li>
              <strong>{name}</strong>: {messages.join(' ')}
            </li>
          ))}
        </ul>
      )}
      <p class="muted">{error.tip}</p>
      <p class="note muted">
        Error {error.status}, <code>{error.code}</code>
      </p>
    </Notice>
  );
}
