import type { VNode } from 'preact';
import { Layout, Notice } from '../platform/pages/layout.js';

/** Mail scanners open links, so only this page's form does anything. */
export function ConsentPage({ address, team }: { address: string; team: string }): VNode {
  return (
    <Layout title="Receive form notifications?">
      <h1>Receive form notifications?</h1>
      <p class="muted">
        The team “{team}” wants to send the submissions of its forms to {address}.
      </p>
      <form method="post">
        <button>Confirm</button>
      </form>
    </Layout>
  );
}

export function ConfirmedPage(): VNode {
  return (
    <Notice title="Your address is confirmed" tone="good">
      <p class="muted">New submissions will be sent to you.</p>
    </Notice>
  );
}
