import type { ServerResponse } from 'node:http';
import { pipeline } from 'node:stream/promises';
import { Injectable } from '@nestjs/common';
import { Database } from '../platform/database/database.js';
import { notFound } from '../platform/errors/api-error.js';
import { attachmentHeaders } from '../platform/http/attachment.js';
import { Log } from '../platform/logging/log.js';
import { FileLinks } from './file-links.js';
import { FileStore } from './file-store.js';
import type { FileRecord } from './stored-file.entity.js';

@Injectable()
export class Downloads {
  constructor(
    private readonly database: Database,
    private readonly links: FileLinks,
    private readonly store: FileStore,
    private readonly log: Log,
  ) {}

  async send(id: string, signature: unknown, response: ServerResponse): Promise<void> {
    this.links.requireValid(id, signature);
    const record = await this.find(id);
    const content = record && (await this.store.get(id));
    if (!record || !content) throw notFound('file');
    response.writeHead(200, {
      ...attachmentHeaders(record.original_name, record.mime_type),
      'Content-Length': record.size_bytes,
    });
    if (response.req.method === 'HEAD') {
      content.destroy();
      response.end();
      return;
    }
    // The status is already sent, so a failure can only cut the connection, which `pipeline` does.
    await pipeline(content, response).catch((error: unknown) =>
      this.log.info('A download ended early', { id, error }),
    );
  }

  private async find(id: string): Promise<FileRecord | undefined> {
    const row = await this.database.first<{ files: FileRecord[] }>(
      `SELECT submissions.files FROM stored_files
       JOIN submissions ON submissions.id = stored_files.submission_id
       JOIN forms ON forms.id = submissions.form_id AND forms.trashed_at IS NULL
       JOIN teams ON teams.id = forms.team_id AND teams.deleted_at IS NULL
       WHERE stored_files.id = $1`,
      [id],
    );
    return row?.files.find((file) => file.id === id);
  }
}
