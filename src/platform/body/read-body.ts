import type { IncomingMessage } from 'node:http';
import { orderedObject, type JsonObject } from '../json/ordered-json.js';
import { connectionClosed, unsupportedType } from './body-errors.js';
import type { Fields } from './field-collector.js';
import { FormBody } from './form-body.js';
import { parseHeaderValue } from './header-value.js';
import { STALL_TIMEOUT_MS } from './limits.js';
import { parseTextBody, textFormatOf } from './text-body.js';
import type { Upload, UploadHandler } from './uploads.js';
import { compressionOf, hasArrived, readWholeBody } from './whole-body.js';

export type { Fields, Upload };

export interface ReadOptions {
  /** Receives each file and limits its size. Without it, a file is refused. */
  onUpload?: UploadHandler;
  /** How long the sender may stall. */
  stallMs?: number;
}

/** Reads a posted form: JSON, urlencoded, multipart or text/plain. */
export async function readFields(request: IncomingMessage, options?: ReadOptions): Promise<Fields> {
  if (!hasBodyToRead(request)) return new Map();
  const type = parseHeaderValue(request.headers['content-type'] ?? '');
  const stallMs = options?.stallMs ?? STALL_TIMEOUT_MS;
  const body = new FormBody(request, type, options?.onUpload);
  if (!hasArrived(request) && !compressionOf(request)) return body.stream(stallMs);
  return body.parse(await readWholeBody(request, stallMs));
}

/** Reads a JSON object, also under the labels that curl and fetch give it by default. */
export async function readJsonObject(request: IncomingMessage): Promise<JsonObject> {
  if (!hasBodyToRead(request)) return {};
  const type = parseHeaderValue(request.headers['content-type'] ?? '');
  if (!textFormatOf(type.value))
    throw unsupportedType(type.value, 'Send a JSON object with Content-Type: application/json.');
  const body = await readWholeBody(request, STALL_TIMEOUT_MS);
  return orderedObject(parseTextBody(body, 'json', type.parameters.get('charset')));
}

function hasBodyToRead(request: IncomingMessage): boolean {
  const { headers } = request;
  if (headers['transfer-encoding'] === undefined && !Number(headers['content-length'])) return false;
  if (request.readableDidRead) throw new Error('The request body has already been read.');
  if (request.destroyed) throw connectionClosed();
  return true;
}
