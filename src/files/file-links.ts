import { Injectable } from '@nestjs/common';
import { Settings } from '../platform/config/settings.js';
import { ApiError } from '../platform/errors/api-error.js';
import { Shown } from '../platform/openapi/shown.js';
import { Keyring } from '../platform/secrets/keyring.js';
import type { FileRecord } from './stored-file.entity.js';

const PURPOSE = 'file link';
export const API_LINK_MS = 15 * 60_000;
export const DELIVERY_LINK_MS = 24 * 3_600_000;

export class SubmissionFile {
  @Shown('file_01KS0Z3V8N6Q2W4E7R9T1Y5M3P') id!: string;
  @Shown('cv') field!: string;
  @Shown('Résumé.pdf') original_name!: string;
  @Shown('application/pdf', 'Read from the content.') mime_type!: string;
  @Shown(48_213) size_bytes!: number;
  @Shown(
    'https://forms.example.com/files/file_01KS0Z3V8N6Q2W4E7R9T1Y5M3P?signature=1779203700-5f0c',
    'Needs no token. Lasts 15 minutes, or 24 hours in webhooks and mail.',
  )
  signed_url!: string;
}

@Injectable()
export class FileLinks {
  constructor(
    private readonly keyring: Keyring,
    private readonly settings: Settings,
  ) {}

  sign(records: readonly FileRecord[] | null, lifetimeMs: number = API_LINK_MS): SubmissionFile[] {
    return (records ?? []).map((record) => {
      const signature = this.keyring.sign(PURPOSE, record.id, new Date(Date.now() + lifetimeMs));
      return {
        ...record,
        signed_url: `${this.settings.publicUrl}/files/${record.id}?signature=${signature}`,
      };
    });
  }

  requireValid(id: string, signature: unknown): void {
    if (typeof signature === 'string' && this.keyring.verify(PURPOSE, id, signature)) return;
    throw new ApiError({
      status: 403,
      code: 'invalid_file_link',
      message: 'This link to a file has expired or was altered.',
      tip: 'Open the submission again to get a new link.',
    });
  }
}
