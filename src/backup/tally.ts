import type { Header } from './archive.js';

const MAX_LISTED = 100;

/** What has passed so far. A terminal shows it while the work goes on. */
export class Tally {
  step = 'Starting';
  bytes = 0;
  rows = 0;
  tables = 0;
  files = 0;
  missingCount = 0;
  readonly missing: { key: string; deleted: boolean }[] = [];

  count(header: Header): void {
    if (header.type === 'table') this.tables++;
    if (header.type === 'object') this.files++;
    if (header.type === 'missing' && ++this.missingCount <= MAX_LISTED)
      this.missing.push({ key: header.key, deleted: header.deleted });
  }
}
