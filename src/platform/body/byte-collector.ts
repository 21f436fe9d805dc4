export const NO_BYTES: Buffer = Buffer.alloc(0);

/** Joins chunks. One chunk is never copied, and a million tiny ones do not become a million objects. */
export class ByteCollector {
  private buffer = NO_BYTES;
  length = 0;

  add(chunk: Buffer): void {
    const needed = this.length + chunk.length;
    if (this.length === 0) {
      this.buffer = chunk;
    } else {
      if (needed > this.buffer.length) this.buffer = Buffer.concat([this.bytes()], needed * 2);
      chunk.copy(this.buffer, this.length);
    }
    this.length = needed;
  }

  bytes(): Buffer {
    return this.length === this.buffer.length ? this.buffer : this.buffer.subarray(0, this.length);
  }
}
