import { bodyTooLarge, invalidMultipart } from './body-errors.js';
import { ByteCollector, NO_BYTES } from './byte-collector.js';
import { MAX_BOUNDARY_LENGTH, MAX_FRAMING_BYTES } from './limits.js';

export interface PartListener {
  /** The header lines, one byte to a character. */
  startPart(headers: string): void;
  /** Never called with an empty buffer. */
  addContent(bytes: Buffer): void;
  endPart(): void;
}

const LINE_BREAK = Buffer.from('\r\n');
const BLANK_LINE = Buffer.from('\r\n\r\n');
const DASH = 0x2d;

/**
 * Cuts a multipart stream into parts. busboy does not fit here: it decodes text before a later `_charset_` can be
 * known, and skips parts that it cannot read without saying so.
 */
export class MultipartSplitter {
  private readonly delimiter: Buffer;
  private state: 'preamble' | 'boundary' | 'headers' | 'content' | 'epilogue' = 'preamble';
  /** Bytes that may be the start of a delimiter. The first boundary lacks the line break before it. */
  private pending: Buffer = LINE_BREAK;
  private headers = new ByteCollector();
  /** The line break after the headers is searched again: in an empty part it may belong to the delimiter. */
  private lineBreakBytes = 0;
  private framingBytes = 0;
  private empty = true;

  constructor(
    boundary: string | undefined,
    private readonly listener: PartListener,
  ) {
    if (!boundary) throw invalidMultipart('its Content-Type has no boundary');
    if (boundary.length > MAX_BOUNDARY_LENGTH) {
      throw invalidMultipart(`its boundary is longer than ${MAX_BOUNDARY_LENGTH} characters`);
    }
    this.delimiter = Buffer.from(`\r\n--${boundary}`, 'latin1');
  }

  write(chunk: Buffer): void {
    if (chunk.length > 0) this.empty = false;
    this.pending = this.pending.length > 0 ? Buffer.concat([this.pending, chunk]) : chunk;
    while (this.advance());
  }

  end(): void {
    if (this.empty || this.state === 'epilogue') return;
    throw invalidMultipart(
      this.state === 'preamble'
        ? 'the boundary named in Content-Type is not in it'
        : 'it is cut short before its closing boundary',
    );
  }

  /** False when more bytes are needed. */
  private advance(): boolean {
    if (this.state === 'epilogue') {
      this.emit(this.pending);
      this.pending = NO_BYTES;
      return false;
    }
    if (this.state === 'boundary') {
      if (this.pending.length < 2) return false;
      this.state = this.pending[0] === DASH && this.pending[1] === DASH ? 'epilogue' : 'headers';
      return true;
    }
    const needle = this.state === 'headers' ? BLANK_LINE : this.delimiter;
    const found = this.pending.indexOf(needle);
    const end = found < 0 ? Math.max(0, this.pending.length - needle.length + 1) : found;
    this.emit(this.pending.subarray(0, end));
    if (found < 0) {
      this.pending = this.pending.subarray(end);
      return false;
    }
    if (this.state === 'headers') {
      this.pending = this.pending.subarray(end + LINE_BREAK.length);
      this.startPart();
    } else {
      this.pending = this.pending.subarray(end + needle.length);
      if (this.state === 'content') this.listener.endPart();
      this.state = 'boundary';
    }
    return true;
  }

  private startPart(): void {
    const block = this.headers.bytes().toString('latin1');
    if (!/^[ \t]*(\r\n|$)/.test(block)) throw invalidMultipart('its boundary also occurs inside a part');
    if (this.headers.bytes().includes(this.delimiter)) {
      throw invalidMultipart('a part has no blank line after its headers');
    }
    this.headers = new ByteCollector();
    this.lineBreakBytes = LINE_BREAK.length;
    this.state = 'content';
    this.listener.startPart(block.trimStart());
  }

  private emit(bytes: Buffer): void {
    if (this.state === 'content') {
      const skipped = Math.min(this.lineBreakBytes, bytes.length);
      this.lineBreakBytes -= skipped;
      if (bytes.length > skipped) this.listener.addContent(bytes.subarray(skipped));
      return;
    }
    this.framingBytes += bytes.length;
    if (this.framingBytes > MAX_FRAMING_BYTES) {
      throw bodyTooLarge('The multipart body has more than 2 MB of headers and text outside its parts.');
    }
    if (this.state === 'headers') this.headers.add(bytes);
  }
}
