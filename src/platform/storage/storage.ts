import { Readable } from 'node:stream';

export interface StoredObject {
  key: string;
  size: number;
}

export const markContent = (): Readable =>
  Readable.from([
    Buffer.from('Formhold knows its own storage by this file. Copy it along with the others.\n'),
  ]);

/** Objects under keys of our own making, such as `uploads/file_01KS…`. A key never holds a visitor's text. */
export abstract class Storage {
  /** Takes content of any length in bounded memory. It is durable once this resolves; a partial object is never seen. */
  abstract put(key: string, content: AsyncIterable<Uint8Array>): Promise<void>;
  /** Gives nothing for an absent object. */
  abstract get(key: string): Promise<Readable | undefined>;
  /** An absent object is no error. */
  abstract delete(key: string): Promise<void>;
  /** Everything below `folder`, in no particular order. */
  abstract list(folder: string): AsyncIterable<StoredObject>;

  async has(key: string): Promise<boolean> {
    const content = await this.get(key);
    content?.destroy();
    return content !== undefined;
  }

  /** Leaves a sign that exactly those nodes can see which share this storage. */
  putMark(name: string): Promise<void> {
    return this.put(name, markContent());
  }

  hasMark(name: string): Promise<boolean> {
    return this.has(name);
  }
}
