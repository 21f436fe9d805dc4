import type { VNode } from 'preact';
import { Layout } from '../platform/pages/layout.js';

export function ClosedPage({ title }: { title: string }): VNode {
  return (
    <Layout title={title}>
      <h1>{title}</h1>
      <p class="muted">This form is closed and takes no more answers.</p>
    </Layout>
  );
}
