import type { IncomingMessage } from 'node:http';
import type { ApiError } from '../errors/api-error.js';
import { bodyTooLarge, unsupportedType } from './body-errors.js';
import { BodyFlow } from './body-flow.js';
import { ByteCollector } from './byte-collector.js';
import type { Fields } from './field-collector.js';
import type { HeaderValue } from './header-value.js';
import { FIRST_PART_MS } from './limits.js';
import { type FirstPart, firstPartIn, showsFormat } from './multipart-start.js';
import { MultipartReader } from './multipart.js';
import { parseTextBody, textFormatOf } from './text-body.js';
import type { UploadHandler } from './uploads.js';
import { collectText, declaresTooMuchText } from './whole-body.js';

const MULTIPART = 'multipart/form-data';
const TYPES_TIP = `Send application/json, application/x-www-form-urlencoded or ${MULTIPART}.`;

/** A posted form. Scripts often send FormData under another Content-Type, so its first bytes overrule that label. */
export class FormBody {
  constructor(
    private readonly request: IncomingMessage,
    private readonly type: HeaderValue,
    private readonly onUpload: UploadHandler | undefined,
  ) {}

  parse(body: Buffer): Fields | Promise<Fields> {
    const first = firstPartIn(body);
    const multipart = this.multipartReader(first);
    if (multipart) return multipart.finish(() => multipart.write(body.subarray(first?.offset)));
    const format = textFormatOf(this.type.value);
    if (!format) throw unsupportedType(this.type.value, TYPES_TIP);
    return parseTextBody(body, format, this.type.parameters.get('charset'));
  }

  /** For a body that is still arriving. Its files are passed on as they come. */
  async stream(stallMs: number): Promise<Fields> {
    const start = new ByteCollector();
    const refusal = this.refusalAsText();
    let text: ByteCollector | undefined;
    let multipart: MultipartReader | undefined;
    const flow: BodyFlow = new BodyFlow(this.request, stallMs, (chunk) => {
      if (multipart) return multipart.write(chunk);
      if (text) return collectText(this.request, text, chunk);
      start.add(chunk);
      if (!showsFormat(start.bytes())) return;
      clearTimeout(patience);
      const first = firstPartIn(start.bytes());
      multipart = this.multipartReader(first, flow);
      if (multipart) return multipart.write(start.bytes().subarray(first?.offset));
      if (refusal) throw refusal;
      text = new ByteCollector();
      collectText(this.request, text, start.bytes());
    });
    const patience = refusal && setTimeout(() => flow.stop(refusal), FIRST_PART_MS);
    try {
      await flow.finished;
    } catch (error) {
      // A multipart reader throws it too, once its files are cleaned up.
      if (!multipart) throw error;
    } finally {
      clearTimeout(patience);
    }
    return multipart ? multipart.finish(() => flow.finished) : this.parse((text ?? start).bytes());
  }

  private multipartReader(first: FirstPart | undefined, flow?: BodyFlow): MultipartReader | undefined {
    if (!first && this.type.value !== MULTIPART) return undefined;
    // A wrong label says nothing about the charset either.
    const declared = this.type.value === MULTIPART ? this.type.parameters : undefined;
    const framing = {
      boundary: first?.boundary ?? declared?.get('boundary'),
      charsetLabel: declared?.get('charset'),
    };
    return new MultipartReader(this.request, framing, this.onUpload, flow);
  }

  /** What the headers alone refuse, unless the body turns out to be multipart. */
  private refusalAsText(): ApiError | undefined {
    if (this.type.value === MULTIPART) return undefined;
    if (!textFormatOf(this.type.value)) return unsupportedType(this.type.value, TYPES_TIP);
    return declaresTooMuchText(this.request) ? bodyTooLarge() : undefined;
  }
}
