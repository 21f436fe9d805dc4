import type { IncomingMessage } from 'node:http';
import { orderedObject, type JsonObject } from '../json/ordered-json.js';
import { connectionClosed, quoted, unsupportedMedia } from './body-errors.js';
import type { Fields } from './field-collector.js';
import { parseHeaderValue } from './header-value.js';
import { STALL_TIMEOUT_MS } from './limits.js';
import { readMultipart } from './multipart.js';
import { parseTextBody, type TextFormat } from './text-body.js';
import type { Upload, UploadHandler } from './uploads.js';
import { readWholeBody } from './whole-body.js';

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
  if (type.value === 'multipart/form-data') return readMultipart(request, type, stallMs, options?.onUpload);
  const format = textFormat(
    type.value,
    'Send application/json, application/x-www-form-urlencoded or multipart/form-data.',
  );
  return parseTextBody(await readWholeBody(request, stallMs), format, type.parameters.get('charset'));
}

/** Reads a JSON object, also under the labels that curl and fetch give it by default. */
export async function readJsonObject(request: IncomingMessage): Promise<JsonObject> {
  if (!hasBodyToRead(request)) return {};
  const type = parseHeaderValue(request.headers['content-type'] ?? '');
  textFormat(type.value, 'Send a JSON object with Content-Type: application/json.');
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

/** Refuses a media type that is none of the text formats. */
function textFormat(mediaType: string, tip: string): TextFormat {
  if (mediaType === 'application/x-www-form-urlencoded' || mediaType === '') return 'urlencoded';
  if (mediaType === 'application/json' || mediaType === 'text/json' || mediaType.endsWith('+json'))
    return 'json';
  if (mediaType === 'text/plain') return 'plain';
  throw unsupportedMedia(`The Content-Type ${quoted(mediaType)} is not supported here.`, tip);
}
