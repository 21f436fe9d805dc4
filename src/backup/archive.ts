import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { OperatorError } from '../platform/errors/operator-error.js';

export const FORMAT_VERSION = 1;
const MAX_FRAME_BYTES = 1 << 20;
const STORAGE_KEY = /^(uploads\/file|exports\/obj)_[0-9A-Z]{26}$/;

export interface Manifest {
  type: 'manifest';
  release: string;
  created_at: string;
  migrations: string[];
  secret: string;
}

export type Header =
  | Manifest
  | { type: 'object'; key: string }
  | { type: 'missing'; key: string; deleted: boolean }
  | { type: 'table'; name: string; columns: string[] }
  | { type: 'sequence'; name: string; value: string }
  | { type: 'end' };

export interface Entry {
  header: Header;
  content?: AsyncIterable<Buffer>;
}

export const damaged = (): OperatorError =>
  new OperatorError('The backup is cut short or corrupt. Nothing was restored; try another copy.');

/** The archive before compression. Each checksum covers all that precedes it, so no entry can drop out unseen. */
export async function* encode(entries: AsyncIterable<Entry>): AsyncIterable<Buffer> {
  const hash = createHash('sha256');
  const hashed = (bytes: Buffer): Buffer => (hash.update(bytes), bytes);
  const frame = (bytes: Buffer): Buffer => {
    const length = Buffer.alloc(4);
    length.writeUInt32BE(bytes.length);
    return hashed(Buffer.concat([length, bytes]));
  };
  yield hashed(Buffer.from(`FORMHOLD BACKUP ${String(FORMAT_VERSION).padStart(3, '0')}\n`));
  for await (const { header, content } of entries) {
    yield frame(Buffer.from(JSON.stringify(header)));
    for await (const chunk of content ?? [])
      for (let at = 0; at < chunk.length; at += MAX_FRAME_BYTES)
        yield frame(chunk.subarray(at, at + MAX_FRAME_BYTES));
    yield frame(Buffer.alloc(0));
    yield hashed(hash.copy().digest());
  }
}

/** Yields each entry, and throws unless the file is whole. Content that the caller leaves unread is checked too. */
export async function* readArchive(
  path: string,
  onBytes: (count: number) => void,
): AsyncIterable<Required<Entry>> {
  const reader = new FrameReader(path, onBytes);
  try {
    const start = await reader.take(20).catch((error: unknown) => {
      if (!(error instanceof OperatorError)) throw error;
    });
    const version = /^FORMHOLD BACKUP (\d{3})\n$/.exec(start?.toString() ?? '')?.[1];
    if (!version) throw new OperatorError(`${path} is not a Formhold backup, or is corrupt.`);
    if (Number(version) > FORMAT_VERSION)
      throw new OperatorError(
        `The backup has format ${Number(version)}, and this release reads up to ${FORMAT_VERSION}. Upgrade Formhold.`,
      );

    for (let isFirst = true; ; isFirst = false) {
      const header = parseHeader(await reader.frame());
      if (isFirst !== (header.type === 'manifest')) throw damaged();
      let isRead = false;
      const content = async function* (): AsyncIterable<Buffer> {
        while (!isRead) {
          const bytes = await reader.frame();
          if (bytes.length > 0) yield bytes;
          else {
            await reader.checkSum();
            isRead = true;
          }
        }
      };
      yield { header, content: content() };
      for await (const unread of content()) void unread;
      if (header.type === 'end') return await reader.checkEnd();
    }
  } finally {
    reader.close();
  }
}

function parseHeader(bytes: Buffer): Header {
  let fields: Record<string, unknown>;
  try {
    fields = { ...(JSON.parse(bytes.toString()) as object) };
  } catch {
    throw damaged();
  }
  const texts = (...values: unknown[]): boolean => values.every((value) => typeof value === 'string');
  const list = (value: unknown): boolean => Array.isArray(value) && value.every((item) => texts(item));
  const { type, key, name } = fields;
  const isObject = type === 'object' || type === 'missing';
  const isValid =
    (type === 'manifest' &&
      texts(fields.release, fields.created_at, fields.secret) &&
      list(fields.migrations)) ||
    (isObject && texts(key)) ||
    (type === 'table' && texts(name) && list(fields.columns)) ||
    (type === 'sequence' && texts(name, fields.value)) ||
    type === 'end';
  if (!isValid) throw damaged();
  if (isObject && !STORAGE_KEY.test(key as string))
    throw new OperatorError(
      `The backup holds an object key that is not Formhold's: ${JSON.stringify(key).slice(0, 100)}.`,
    );
  return fields as unknown as Header;
}

class FrameReader {
  private readonly hash = createHash('sha256');
  private readonly gunzip = createGunzip({ chunkSize: 1 << 16 });
  private readonly chunks = this.gunzip[Symbol.asyncIterator]() as AsyncIterator<Buffer, undefined>;
  private held: Buffer = Buffer.alloc(0);

  constructor(
    path: string,
    private readonly onBytes: (count: number) => void,
  ) {
    // A failure destroys the gunzip stream, and so reaches its reader.
    pipeline(createReadStream(path), this.gunzip, () => undefined);
  }

  async take(length: number): Promise<Buffer> {
    while (this.held.length < length) {
      const chunk = await this.next();
      if (!chunk) throw damaged();
      this.held = Buffer.concat([this.held, chunk]);
    }
    const bytes = this.held.subarray(0, length);
    this.held = this.held.subarray(length);
    this.hash.update(bytes);
    this.onBytes(length);
    return bytes;
  }

  async frame(): Promise<Buffer> {
    const length = (await this.take(4)).readUInt32BE();
    if (length > MAX_FRAME_BYTES) throw damaged();
    return this.take(length);
  }

  async checkSum(): Promise<void> {
    const expected = this.hash.copy().digest();
    if (!expected.equals(await this.take(expected.length))) throw damaged();
  }

  async checkEnd(): Promise<void> {
    if (this.held.length > 0 || (await this.next())) throw damaged();
  }

  close(): void {
    this.gunzip.destroy();
  }

  private async next(): Promise<Buffer | undefined> {
    try {
      return (await this.chunks.next()).value;
    } catch (error) {
      throw (error as NodeJS.ErrnoException).code?.startsWith('Z_') ? damaged() : error;
    }
  }
}
