import type { VNode } from 'preact';
import { Notice } from '../platform/pages/layout.js';

export function HomePage(): VNode {
  return (
    <Notice title="Formhold is running" tone="good">
      <p>
        Read how to <a href="/manual/forms">connect a form</a>, or try the <a href="/docs">API</a>.
      </p>
      <p class="muted">On a first start, open the welcome link that the server printed.</p>
    </Notice>
  );
}
