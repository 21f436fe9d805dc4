import type { ComponentChildren, VNode } from 'preact';
import { BASE_STYLES } from './styles.js';

interface LayoutProps {
  title: string;
  wide?: boolean;
  head?: ComponentChildren;
  children: ComponentChildren;
}

export function Layout({ title, wide, head, children }: LayoutProps): VNode {
  return (
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <meta name="robots" content="noindex" />
        <title>{title}</title>
        <link rel="icon" href="data:," />
        <style dangerouslySetInnerHTML={{ __html: BASE_STYLES }} />
        {head}
      </head>
      <body>
        <main class={wide ? 'wide' : undefined}>{children}</main>
      </body>
    </html>
  );
}

interface NoticeProps {
  title: string;
  tone: 'good' | 'bad';
  children: ComponentChildren;
}

/** A page that only reports how something ended. */
export function Notice({ title, tone, children }: NoticeProps): VNode {
  return (
    <Layout title={title}>
      <div class={`mark ${tone}`} aria-hidden="true">
        {tone === 'good' ? '✓' : '!'}
      </div>
      <h1>{title}</h1>
      {children}
    </Layout>
  );
}
