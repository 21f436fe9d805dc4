import type { VNode } from 'preact';
import { Layout } from '../../platform/pages/layout.js';
import type { StoredExport } from './stored-export.entity.js';

/** Mail scanners open links, so only this page's form uses the download up. */
export function DownloadPage({ file_name, rows_done }: StoredExport): VNode {
  return (
    <Layout title="Your export is ready">
      <h1>Your export is ready</h1>
      <p class="muted">
        {file_name} holds {rows_done.toLocaleString('en')} {rows_done === 1 ? 'submission' : 'submissions'}.
        You can download it once.
      </p>
      <form method="post">
        <button>Download</button>
      </form>
    </Layout>
  );
}
