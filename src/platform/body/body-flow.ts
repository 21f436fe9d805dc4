import type { IncomingMessage } from 'node:http';
import { connectionClosed, requestTimeout } from './body-errors.js';
import { MIN_BYTES_PER_SECOND } from './limits.js';

/**
 * Hands a request's chunks to a consumer and times the sender. The sender starts with `stallMs` in hand and earns
 * time back, up to that much, with each byte. The clock stands still while we hold the flow.
 */
export class BodyFlow {
  /** Rejects on a timeout, a hang-up, `stop`, or an error thrown by the consumer. */
  readonly finished: Promise<void>;
  private resolve!: () => void;
  private reject!: (error: unknown) => void;
  private state: 'flowing' | 'held' | 'over' = 'held';
  private timer: NodeJS.Timeout | undefined;
  private timeInHand: number;
  private countedUntil = 0;

  constructor(
    private readonly request: IncomingMessage,
    private readonly stallMs: number,
    private readonly consume: (chunk: Buffer) => void,
  ) {
    this.timeInHand = stallMs;
    this.finished = new Promise((resolve, reject) => {
      this.resolve = resolve;
      this.reject = reject;
    });
    request.on('data', this.onData).on('end', this.onEnd).on('error', this.onClose).on('close', this.onClose);
    this.release();
  }

  hold(): void {
    if (this.state !== 'flowing') return;
    this.state = 'held';
    this.countTime();
    clearTimeout(this.timer);
    this.request.pause();
  }

  release(): void {
    if (this.state !== 'held') return;
    this.state = 'flowing';
    this.countedUntil = performance.now();
    this.timer = setTimeout(this.onTimer, Math.max(this.timeInHand, 1));
    this.request.resume();
  }

  /** Discards the rest of the body. The socket stays open, so the sender can still read an answer. */
  stop(error: unknown): void {
    if (this.state === 'over') return;
    this.state = 'over';
    clearTimeout(this.timer);
    this.request.off('data', this.onData).resume();
    this.reject(error);
  }

  private countTime(): void {
    const now = performance.now();
    this.timeInHand -= now - this.countedUntil;
    this.countedUntil = now;
  }

  private readonly onData = (chunk: Buffer): void => {
    this.countTime();
    this.timeInHand = Math.min(this.stallMs, this.timeInHand + (chunk.length * 1000) / MIN_BYTES_PER_SECOND);
    try {
      this.consume(chunk);
    } catch (error) {
      this.stop(error);
    }
  };

  private readonly onTimer = (): void => {
    this.countTime();
    if (this.timeInHand > 0) this.timer = setTimeout(this.onTimer, this.timeInHand);
    else this.stop(requestTimeout());
  };

  private readonly onEnd = (): void => {
    this.state = 'over';
    clearTimeout(this.timer);
    this.resolve();
  };

  private readonly onClose = (): void => {
    if (this.state !== 'over') this.stop(connectionClosed());
  };
}
