import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import type { ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import { pipeline } from 'node:stream/promises';
import { setTimeout as pause } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { audit } from '../../audit/audit.js';
import { Database } from '../../platform/database/database.js';
import { ApiError } from '../../platform/errors/api-error.js';
import { attachmentHeaders } from '../../platform/http/attachment.js';
import { Log } from '../../platform/logging/log.js';
import { Storage } from '../../platform/storage/storage.js';
import { exportGone, ExportLinks } from './export-links.js';
import { DOWNLOADABLE } from './requester-access.js';
import type { StoredExport } from './stored-export.entity.js';

const LEASE_END = `now() + interval '15 seconds'`;
const RENEWAL_MS = 3000;
const STALL_MS = 60_000;
const RESET_WAIT_MS = 1000;
const CLAIM_WAIT_MS = 2000;

@Injectable()
export class OneTimeDownloads {
  constructor(
    private readonly database: Database,
    private readonly links: ExportLinks,
    private readonly storage: Storage,
    private readonly log: Log,
  ) {}

  async find(token: string): Promise<StoredExport> {
    const row = await this.database.first<StoredExport>(
      `SELECT * FROM stored_exports WHERE id = $1 AND ${DOWNLOADABLE}`,
      [this.links.idIn(token)],
    );
    if (!row) throw exportGone();
    return row;
  }

  async send(token: string, ip: string, response: ServerResponse): Promise<void> {
    const claimed = await this.claim(token);
    const renewal = setInterval(() => void this.renew(claimed).catch(() => response.destroy()), RENEWAL_MS);
    try {
      await this.transfer(claimed, response);
      await this.useUp(claimed, ip);
    } catch (error) {
      await this.database.rows(
        'UPDATE stored_exports SET lease = NULL, leased_until = NULL WHERE id = $1 AND lease = $2',
        [claimed.id, claimed.lease],
      );
      if (!response.headersSent) throw error;
      this.log.info('A download ended early', { export_id: claimed.id, error });
    } finally {
      clearInterval(renewal);
    }
  }

  /** Waits a moment for a download that is just ending, so that an immediate retry gets the true answer. */
  private async claim(token: string): Promise<StoredExport> {
    const deadline = Date.now() + CLAIM_WAIT_MS;
    while (Date.now() < deadline) {
      const { id } = await this.find(token);
      const claimed = await this.database.first<StoredExport>(
        `UPDATE stored_exports SET lease = $2, leased_until = ${LEASE_END}
         WHERE id = $1 AND status = 'ready' AND (lease IS NULL OR leased_until < now()) RETURNING *`,
        [id, randomUUID()],
      );
      if (claimed) return claimed;
      await pause(200);
    }
    throw new ApiError({
      status: 409,
      code: 'download_in_progress',
      message: 'This export is being downloaded just now.',
      tip: 'If that download breaks off, the link works again.',
    });
  }

  private async renew({ id, lease }: StoredExport): Promise<void> {
    const held = await this.database.first(
      `UPDATE stored_exports SET leased_until = ${LEASE_END} WHERE id = $1 AND lease = $2 AND ${DOWNLOADABLE} RETURNING 1`,
      [id, lease],
    );
    if (!held) throw exportGone();
  }

  private async transfer(claimed: StoredExport, response: ServerResponse): Promise<void> {
    const content = await this.storage.get(claimed.object_key!);
    if (!content) throw exportGone();
    const { socket } = response.req;
    response.setTimeout(STALL_MS, () => response.destroy());
    response.writeHead(200, {
      ...attachmentHeaders(claimed.file_name!, claimed.media_type!),
      'Content-Length': claimed.size_bytes!,
    });
    const renew = (): Promise<void> => this.renew(claimed);
    // The last piece waits for proof that the lease still holds, so that two downloads never both complete.
    async function* guarded(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
      let held: Buffer | undefined;
      for await (const chunk of chunks) {
        if (held) yield held;
        held = chunk;
      }
      await renew();
      if (held) yield held;
    }
    await pipeline(content, guarded, response);
    await requireNoReset(socket);
  }

  private useUp({ id, team_id, form_id, rows_total }: StoredExport, ip: string): Promise<void> {
    return this.database.transaction(async (transaction) => {
      await transaction.rows(
        `UPDATE stored_exports SET status = 'downloaded', object_key = NULL, error = NULL WHERE id = $1`,
        [id],
      );
      const holder = { team: { id: team_id }, user: null, token: null, ip };
      await audit(transaction, holder, 'export.downloaded', id, { form_id, rows: rows_total });
    });
  }
}

/** Written is not yet received: a client that leaves with bytes unread resets the connection. */
async function requireNoReset(socket: Socket): Promise<void> {
  const signal = AbortSignal.timeout(RESET_WAIT_MS);
  if (!socket.destroyed) await once(socket, 'close', { signal }).catch(() => undefined);
  if (socket.errored) throw socket.errored;
}
