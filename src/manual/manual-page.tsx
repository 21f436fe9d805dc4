import { readFile } from 'node:fs/promises';
import type { VNode } from 'preact';
import { notFound } from '../platform/errors/api-error.js';
import { packageFile } from '../platform/package-files.js';
import { Layout } from '../platform/pages/layout.js';

/** A page of docs/, so that an error's `docs` link works offline and matches the running release. */
export async function manualPage(name: string): Promise<VNode> {
  const page = /^([a-z-]+)(?:\.md)?$/.exec(name)?.[1];
  const markdown = page && (await readFile(packageFile('docs', `${page}.md`), 'utf8').catch(() => undefined));
  if (!markdown) throw notFound('page in the manual');

  const { marked } = await import('marked');
  const html = (await marked(markdown))
    .replace(/<td><code>(\w+)<\/code>/g, '<td><code id="$1">$1</code>')
    .replace(
      /<(h[23])>([\w ,-]+)</g,
      (_, tag: string, text: string) => `<${tag} id="${anchorOf(text)}">${text}<`,
    );
  return (
    <Layout title={`${/^# (.+)/.exec(markdown)?.[1] ?? page} · Formhold`} wide>
      <div dangerouslySetInnerHTML={{ __html: html }} />
    </Layout>
  );
}

function anchorOf(heading: string): string {
  return heading.toLowerCase().replaceAll(',', '').replaceAll(' ', '-');
}
