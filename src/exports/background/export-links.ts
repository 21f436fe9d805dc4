import { Injectable } from '@nestjs/common';
import { Settings } from '../../platform/config/settings.js';
import { ApiError } from '../../platform/errors/api-error.js';
import { Keyring } from '../../platform/secrets/keyring.js';

const PURPOSE = 'export link';
export const EXPORT_LINK_MS = 24 * 3_600_000;

export function exportGone(): ApiError {
  return new ApiError({
    status: 410,
    code: 'export_gone',
    message: 'This export was downloaded already, has expired or was withdrawn.',
    tip: 'Start a new export. A link gives one download within 24 hours.',
  });
}

/** Links are signed, not stored, so the database alone opens no export. */
@Injectable()
export class ExportLinks {
  constructor(
    private readonly keyring: Keyring,
    private readonly settings: Settings,
  ) {}

  urlOf(id: string, expiresAt: Date): string {
    return `${this.settings.publicUrl}/downloads/${id}.${this.keyring.sign(PURPOSE, id, expiresAt)}`;
  }

  idIn(token: string): string {
    const [, id, proof] = /^(\w+)\.(.+)$/.exec(token) ?? [];
    if (!id || !proof || !this.keyring.verify(PURPOSE, id, proof)) throw exportGone();
    return id;
  }
}
