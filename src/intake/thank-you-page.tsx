import type { VNode } from 'preact';
import { Notice } from '../platform/pages/layout.js';

export function ThankYouPage(): VNode {
  return (
    <Notice title="Thank you" tone="good">
      <p class="muted">Your submission has been received. You can close this page or go back.</p>
    </Notice>
  );
}
