import type { IncomingMessage } from 'node:http';
import { promisify } from 'node:util';
import { brotliDecompress, gunzip, inflate, inflateRaw } from 'node:zlib';
import { holdBodyBytes } from '../http/capacity.js';
import { bodyTooLarge, invalidBody, quoted, unsupportedMedia } from './body-errors.js';
import { BodyFlow } from './body-flow.js';
import { ByteCollector, NO_BYTES } from './byte-collector.js';
import { MAX_TEXT_BYTES } from './limits.js';

type Decompress = (bytes: Buffer, options: { maxOutputLength: number }) => Promise<Buffer>;

const DECOMPRESSORS = new Map<string, Decompress>([
  ['gzip', promisify(gunzip)],
  ['x-gzip', promisify(gunzip)],
  ['br', promisify(brotliDecompress)],
  // Some clients leave out the zlib wrapper, whose first byte ends in 8.
  [
    'deflate',
    (bytes, options) => promisify(bytes.readUInt8() % 16 === 8 ? inflate : inflateRaw)(bytes, options),
  ],
]);

let lastDecompression: Promise<unknown> = Promise.resolve();

export function compressionOf(request: IncomingMessage): string | undefined {
  const encoding = request.headers['content-encoding']?.toLowerCase();
  return encoding && encoding !== 'identity' ? encoding : undefined;
}

export function declaresTooMuchText(request: IncomingMessage): boolean {
  return Number(request.headers['content-length']) > MAX_TEXT_BYTES;
}

/** A small body has usually arrived with its headers, and needs no listeners and no timer. */
export function hasArrived(request: IncomingMessage): boolean {
  return request.complete && request.readableLength <= MAX_TEXT_BYTES;
}

export function collectText(request: IncomingMessage, body: ByteCollector, chunk: Buffer): void {
  if (body.length + chunk.length > MAX_TEXT_BYTES) throw bodyTooLarge();
  holdBodyBytes(request, chunk.length);
  body.add(chunk);
}

/** The whole body, decompressed, within the limit for text. */
export function readWholeBody(request: IncomingMessage, stallMs: number): Buffer | Promise<Buffer> {
  if (declaresTooMuchText(request)) throw bodyTooLarge();
  const compression = compressionOf(request);
  if (compression) return readCompressed(request, stallMs, compression);
  return receive(request, stallMs);
}

function receive(request: IncomingMessage, stallMs: number): Buffer | Promise<Buffer> {
  if (hasArrived(request)) {
    holdBodyBytes(request, request.readableLength);
    return (request.read() as Buffer | null) ?? NO_BYTES;
  }
  const body = new ByteCollector();
  const flow = new BodyFlow(request, stallMs, (chunk) => collectText(request, body, chunk));
  return flow.finished.then(() => body.bytes());
}

async function readCompressed(request: IncomingMessage, stallMs: number, encoding: string): Promise<Buffer> {
  const decompress = DECOMPRESSORS.get(encoding);
  if (!decompress) {
    throw unsupportedMedia(
      `The Content-Encoding ${quoted(encoding)} is not supported.`,
      'Send the body uncompressed, or with one of gzip, deflate and br.',
    );
  }
  const bytes = await receive(request, stallMs);
  if (bytes.length === 0) return bytes;
  // One at a time: a body's real size can be counted only afterwards.
  const turn = lastDecompression.then(() => decompress(bytes, { maxOutputLength: MAX_TEXT_BYTES }));
  lastDecompression = turn.then(
    () => undefined,
    () => undefined,
  );
  const body = await turn.catch((error: unknown) => {
    if ((error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE') {
      throw bodyTooLarge('The body is larger than 1 MB once it is decompressed.');
    }
    throw invalidBody(
      `The body is not valid ${encoding} data.`,
      'Compress the body as Content-Encoding says, or remove that header.',
    );
  });
  holdBodyBytes(request, body.length);
  return body;
}
