import type { IncomingMessage } from 'node:http';
import { holdBodyBytes } from '../http/capacity.js';
import { bodyTooLarge, tooManyFields } from './body-errors.js';
import { ByteCollector } from './byte-collector.js';
import { CHARSET_FIELD, charsetNamed, decodeByteString, decodeText, utf16ByMark } from './charset.js';
import type { Charset } from './charset.js';
import { FieldCollector, withoutListMark, type Fields } from './field-collector.js';
import { MAX_FIELDS, MAX_TEXT_BYTES } from './limits.js';
import { MultipartSplitter, type PartListener } from './multipart-splitter.js';
import { decodeName, parsePartHeaders, type PartHeaders } from './part-headers.js';
import { type FlowControl, Uploads, type Upload, type UploadHandler } from './uploads.js';

interface Part extends PartHeaders {
  text?: ByteCollector;
  upload?: Upload;
}

/** Reads one multipart body from the chunks that it is given. */
export class MultipartReader {
  private readonly uploads: Uploads;
  private readonly form: MultipartForm;
  private readonly splitter: MultipartSplitter;

  constructor(
    request: IncomingMessage,
    { boundary, charsetLabel }: { boundary: string | undefined; charsetLabel: string | undefined },
    onUpload: UploadHandler | undefined,
    flow?: FlowControl,
  ) {
    this.uploads = new Uploads(onUpload, flow);
    this.form = new MultipartForm(request, charsetNamed(charsetLabel), this.uploads);
    this.splitter = new MultipartSplitter(boundary, this.form);
  }

  write(chunk: Buffer): void {
    this.splitter.write(chunk);
  }

  /** The fields, once `writeRest` has given the last chunk and every file's handler is done. */
  async finish(writeRest: () => Promise<void> | void): Promise<Fields> {
    let fields: Fields = new Map();
    try {
      await writeRest();
      this.splitter.end();
      fields = this.form.fields();
    } catch (error) {
      this.uploads.fail(error);
    }
    await this.uploads.settled();
    return fields;
  }
}

/** Keeps text parts as bytes until the end, because `_charset_` may be the last of them. */
class MultipartForm implements PartListener {
  private readonly textParts: [PartHeaders, Buffer][] = [];
  private readonly files: [PartHeaders, Upload][] = [];
  private current: Part | undefined;
  private textBytes = 0;

  constructor(
    private readonly request: IncomingMessage,
    private charset: Charset | undefined,
    private readonly uploads: Uploads,
  ) {}

  startPart(headers: string): void {
    holdBodyBytes(this.request, headers.length);
    const part: Part = parsePartHeaders(headers);
    this.current = part;
    if (!part.filename) {
      if (this.textParts.length === MAX_FIELDS) throw tooManyFields();
      this.countText(part.name.bytes.length);
      part.text = new ByteCollector();
    } else if (part.filename.bytes !== '') {
      this.startUpload(part);
    }
  }

  addContent(bytes: Buffer): void {
    const part = this.current;
    if (part?.text) {
      this.countText(bytes.length);
      // A copy, so that a short value does not keep a whole chunk of some file in memory.
      part.text.add(Buffer.from(bytes));
    } else if (part) {
      // With no file name, only its bytes tell a file from an untouched input.
      if (!part.upload) this.startUpload(part);
      this.uploads.write(bytes);
    }
  }

  endPart(): void {
    const part = this.current;
    if (part?.upload) this.uploads.end();
    if (!part?.text) return;
    this.textParts.push([part, part.text.bytes()]);
    if (this.charset || part.name.bytes !== CHARSET_FIELD) return;
    this.charset = charsetNamed(this.decodeValue(part, part.text.bytes()));
    for (const [file, upload] of this.files) Object.assign(upload, this.namesOf(file));
  }

  fields(): Fields {
    const collector = new FieldCollector();
    for (const [part, bytes] of this.textParts) {
      collector.addFormField(decodeName(part.name, this.charset), this.decodeValue(part, bytes));
    }
    return collector.fields;
  }

  private decodeValue(part: PartHeaders, bytes: Buffer): string {
    const formCharset = part.name.bytes === CHARSET_FIELD ? undefined : this.charset;
    const declared = charsetNamed(part.charsetLabel) ?? formCharset;
    return decodeText(bytes, declared ?? utf16ByMark(bytes));
  }

  private startUpload(part: Part): void {
    const claimedType = decodeByteString(part.type, undefined) || 'application/octet-stream';
    part.upload = this.uploads.start({ ...this.namesOf(part), claimedType });
    this.files.push([part, part.upload]);
  }

  private namesOf(part: PartHeaders): Pick<Upload, 'field' | 'filename'> {
    const path = part.filename ? decodeName(part.filename, this.charset) : '';
    return {
      field: withoutListMark(decodeName(part.name, this.charset)),
      filename: path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1),
    };
  }

  private countText(bytes: number): void {
    this.textBytes += bytes;
    if (this.textBytes > MAX_TEXT_BYTES) throw bodyTooLarge();
    holdBodyBytes(this.request, bytes);
  }
}
