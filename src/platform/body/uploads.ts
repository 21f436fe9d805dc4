import { Readable } from 'node:stream';
import { tooManyFiles, uploadsNotSupported } from './body-errors.js';
import { MAX_FILES } from './limits.js';

export interface Upload {
  /**
   * Without a trailing `[]`. A `_charset_` that comes after the file corrects this and `filename` in place, so both
   * are final only once the whole body is read.
   */
  field: string;
  /** Without folders. Empty if the sender gave none. */
  filename: string;
  claimedType: string;
  stream: Readable;
}

/** Must be done with the stream when its promise settles: what is unread then is discarded. */
export type UploadHandler = (upload: Upload) => Promise<void>;

export interface FlowControl {
  hold(): void;
  release(): void;
  stop(error: unknown): void;
}

/** Streams the files of one body to their handler, one after another, at the handler's pace. */
export class Uploads {
  private readonly streams: Readable[] = [];
  private readonly handlers: Promise<void>[] = [];
  private current: Readable | undefined;
  private failure: Error | undefined;

  constructor(
    private readonly handler: UploadHandler | undefined,
    private readonly flow: FlowControl | undefined,
  ) {}

  start(file: Omit<Upload, 'stream'>): Upload {
    if (this.failure) throw this.failure;
    if (!this.handler) throw uploadsNotSupported(file.field);
    if (this.streams.length === MAX_FILES) throw tooManyFiles();
    const wantMore = (): void => {
      if (this.current === stream) this.flow?.release();
    };
    const stream: Readable = new Readable({ read: wantMore, highWaterMark: 64 * 1024 });
    // The error listener covers a handler that has not begun to read when the body fails.
    stream.on('close', wantMore).on('error', wantMore);
    this.current = stream;
    this.streams.push(stream);
    const upload = { ...file, stream };
    this.handlers.push(this.run(this.handler, upload));
    return upload;
  }

  write(bytes: Buffer): void {
    if (this.current && !this.current.destroyed && !this.current.push(bytes)) this.flow?.hold();
  }

  end(): void {
    this.current?.push(null);
    this.current = undefined;
    this.flow?.release();
  }

  fail(error: unknown): void {
    if (this.failure) return;
    this.failure = error as Error;
    this.flow?.stop(error);
    for (const stream of this.streams) stream.destroy(this.failure);
  }

  /** Waits for every handler, then throws the first error, if there was one. */
  async settled(): Promise<void> {
    await Promise.all(this.handlers);
    if (this.failure) throw this.failure;
  }

  private async run(handler: UploadHandler, upload: Upload): Promise<void> {
    try {
      await handler(upload);
      upload.stream.destroy();
    } catch (error) {
      this.fail(error);
    }
  }
}
