import type { ServerResponse } from 'node:http';
import { pipeline } from 'node:stream/promises';
import { Injectable } from '@nestjs/common';
import type { Caller } from '../access/caller.js';
import { audit } from '../audit/audit.js';
import { FormFinder } from '../forms/form-finder.js';
import { Database } from '../platform/database/database.js';
import { attachmentHeaders } from '../platform/http/attachment.js';
import type { ExportOptions } from './export.input.js';
import { Exporter } from './exporter.js';

const CLIENT_LEFT = ['ERR_STREAM_PREMATURE_CLOSE', 'ERR_STREAM_UNABLE_TO_PIPE'];

@Injectable()
export class ExportDownloads {
  constructor(
    private readonly database: Database,
    private readonly forms: FormFinder,
    private readonly exporter: Exporter,
  ) {}

  async send(
    caller: Caller,
    reference: string,
    options: ExportOptions,
    response: ServerResponse,
  ): Promise<void> {
    const form = await this.forms.find(caller, reference);
    const { stream, total, mediaType, fileName } = await this.exporter.open(form, options, {
      onLeave: caller.onLeave,
    });
    try {
      const headers = attachmentHeaders(fileName, mediaType);
      if (response.req.method === 'HEAD') return void response.writeHead(200, headers).end();

      await auditDownload(this.database, caller, form.id, options, total);
      // On a failure this destroys the response, so that the last chunk never comes.
      await pipeline(stream, response.writeHead(200, headers));
    } catch (error) {
      if (!CLIENT_LEFT.includes((error as NodeJS.ErrnoException).code ?? '')) throw error;
    } finally {
      stream.destroy();
    }
  }
}

export async function auditDownload(
  database: Database,
  caller: Caller,
  formId: string,
  { format = 'csv', since, until, tz, folder, status, q }: ExportOptions,
  rows: number,
): Promise<void> {
  // The search text stays out of the log: it is often a visitor's address.
  const details = { format, rows, since, until, tz, folder, status, searched: Boolean(q) };
  await database.transaction((transaction) =>
    audit(transaction, caller, 'submission.exported', formId, details),
  );
}
