import type { Readable } from 'node:stream';
import { type CompletedPart, NoSuchKey, paginateListObjectsV2, S3 } from '@aws-sdk/client-s3';
import type { S3Settings } from '../config/service-settings.js';
import { Storage, type StoredObject } from './storage.js';

/** The smallest part that S3 takes. With its 10,000 parts, an object can have 48 GB. */
const PART_BYTES = 5 << 20;

export class S3Storage extends Storage {
  private readonly client: S3;
  private readonly bucket: string;

  constructor({ bucket, endpoint, region, accessKeyId, secretAccessKey, pathStyle }: S3Settings) {
    super();
    this.bucket = bucket;
    this.client = new S3({
      endpoint,
      region,
      credentials: { accessKeyId, secretAccessKey },
      forcePathStyle: pathStyle,
      defaultsMode: 'standard',
      // Many compatible stores refuse the newer checksums. The signature covers the content anyway.
      requestChecksumCalculation: 'WHEN_REQUIRED',
      responseChecksumValidation: 'WHEN_REQUIRED',
      // Slow downloads hold sockets, and must not make uploads queue behind them.
      requestHandler: {
        connectionTimeout: 5000,
        socketTimeout: 60_000,
        httpAgent: { maxSockets: Infinity },
        httpsAgent: { maxSockets: Infinity },
      },
    });
  }

  async put(key: string, content: AsyncIterable<Uint8Array>): Promise<void> {
    const object = { Bucket: this.bucket, Key: key };
    const parts: CompletedPart[] = [];
    let UploadId: string | undefined;
    try {
      for await (const Body of inParts(content)) {
        if (!UploadId && Body.length < PART_BYTES) {
          await this.client.putObject({ ...object, Body });
          return;
        }
        if (Body.length === 0) break;
        UploadId ??= (await this.client.createMultipartUpload(object)).UploadId;
        const PartNumber = parts.length + 1;
        const { ETag } = await this.client.uploadPart({ ...object, UploadId, PartNumber, Body });
        parts.push({ ETag, PartNumber });
      }
      await this.client.completeMultipartUpload({ ...object, UploadId, MultipartUpload: { Parts: parts } });
    } catch (error) {
      // The first error is the cause; parts that cannot be dropped now fall to the bucket's lifecycle rule.
      if (UploadId) await this.client.abortMultipartUpload({ ...object, UploadId }).catch(() => undefined);
      throw error;
    }
  }

  async get(key: string): Promise<Readable | undefined> {
    try {
      return (await this.client.getObject({ Bucket: this.bucket, Key: key })).Body as Readable;
    } catch (error) {
      if (error instanceof NoSuchKey) return undefined;
      throw error;
    }
  }

  async delete(key: string): Promise<void> {
    await this.client.deleteObject({ Bucket: this.bucket, Key: key }).catch((error: unknown) => {
      if (!(error instanceof NoSuchKey)) throw error;
    });
  }

  async *list(folder: string): AsyncIterable<StoredObject> {
    const pages = paginateListObjectsV2(
      { client: this.client },
      { Bucket: this.bucket, Prefix: `${folder}/` },
    );
    for await (const { Contents = [] } of pages) {
      for (const { Key, Size } of Contents) yield { key: Key!, size: Size! };
    }
  }

  /** Whether the bucket holds on to deleted objects, or once did. Nothing if the store does not tell this key. */
  async versioning(): Promise<'Enabled' | 'Suspended' | 'Off' | undefined> {
    const answer = await this.client.getBucketVersioning({ Bucket: this.bucket }).catch(() => undefined);
    return answer && (answer.Status ?? 'Off');
  }

  onApplicationShutdown(): void {
    this.client.destroy();
  }
}

/** Full parts, then a shorter and perhaps empty one. They share one buffer, so each is valid until the next is asked for. */
async function* inParts(content: AsyncIterable<Uint8Array>): AsyncIterable<Buffer> {
  const part = Buffer.allocUnsafe(PART_BYTES);
  let filled = 0;
  for await (let rest of content) {
    while (rest.length > 0) {
      const taken = rest.subarray(0, PART_BYTES - filled);
      part.set(taken, filled);
      filled += taken.length;
      rest = rest.subarray(taken.length);
      if (filled < PART_BYTES) continue;
      yield part;
      filled = 0;
    }
  }
  yield part.subarray(0, filled);
}
