import { Shown, ShownTime } from '../../platform/openapi/shown.js';
import { EXPORT_STATUSES, type StoredExport } from './stored-export.entity.js';

export class ExportResource {
  @Shown('exp_01KS0Z3V8N6Q2W4E7R9T1Y5M3P') id!: string;
  @Shown('frm_01KS0Z3V8N6Q2W4E7R9T1Y5M3P') form_id!: string;
  @Shown('usr_01KS0Z3V8N6Q2W4E7R9T1Y5M3P', 'Who asked for it.') user_id!: string;
  @Shown('ready', undefined, { choices: EXPORT_STATUSES }) status!: string;
  @Shown(52_000) rows_done!: number;
  @Shown(52_000, 'Null until the export starts.', { nullable: true }) rows_total!: number | null;
  @Shown(9_400_000, undefined, { nullable: true }) size_bytes!: number | null;
  @Shown(
    'https://forms.example.com/downloads/exp_01KS0Z3V8N6Q2W4E7R9T1Y5M3P.1779203700-5f0c',
    'POST to it for the file, once. Shown only to the requester, while the status is `ready`.',
    { nullable: true },
  )
  download_url!: string | null;
  @Shown('A submission that it may have held was deleted.', 'Why it failed or was cancelled.', {
    nullable: true,
  })
  error!: string | null;
  @ShownTime() created_at!: Date;
  @ShownTime(undefined, { nullable: true }) expires_at!: Date | null;
}

export function presentExport(row: StoredExport, downloadUrl: string | null): ExportResource {
  const { id, form_id, user_id, rows_done, rows_total, size_bytes, error, created_at, expires_at } = row;
  const status = row.status === 'ready' && expires_at! <= new Date() ? 'expired' : row.status;
  return {
    id,
    form_id,
    user_id,
    status,
    rows_done,
    rows_total,
    size_bytes,
    download_url: downloadUrl,
    error,
    created_at,
    expires_at,
  };
}
