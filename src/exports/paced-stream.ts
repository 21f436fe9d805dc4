import { Readable } from 'node:stream';

export const STALL_MS = 3 * 60_000;

/**
 * Makes each chunk when it is asked for, and gives up on a reader that stopped asking.
 * Unlike `Readable.from`, it calls `release` at once when destroyed, also while a chunk is awaited.
 */
export function pacedStream(chunks: AsyncIterator<string | Buffer>, release: () => void): Readable {
  let isWorking = false;
  const stall = setTimeout(() => {
    if (!isWorking) stream.destroy(new Error('The reader of an export stopped reading.'));
  }, STALL_MS).unref();

  const stream: Readable = new Readable({
    read(): void {
      isWorking = true;
      chunks.next().then(
        (next) => {
          if (stream.destroyed) return;
          isWorking = false;
          stall.refresh();
          stream.push(next.done ? null : next.value);
        },
        (error: Error) => stream.destroy(error),
      );
    },
    destroy(error, done): void {
      clearTimeout(stall);
      release();
      chunks.return?.().catch(() => undefined);
      done(error);
    },
  });
  return stream;
}
