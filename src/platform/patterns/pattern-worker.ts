import { Worker } from 'node:worker_threads';
import { unavailable } from '../errors/api-error.js';

// A script that the time-out can interrupt, which a plain call to `test` is not.
const WORKER_SOURCE = `
  const { parentPort, workerData: timeout } = require('node:worker_threads');
  const { createContext, Script } = require('node:vm');
  const context = createContext({});
  const script = new Script('pattern.test(text)');
  parentPort.on('message', (task) => {
    try {
      parentPort.postMessage(script.runInContext(Object.assign(context, task), { timeout }));
    } catch {
      parentPort.postMessage(null);
    }
  });`;

const IDLE_MS = 60_000;

/** Runs patterns on a thread of its own, one after another. The thread exists only while it is in use. */
export class PatternWorker {
  private worker: Worker | undefined;
  private idle: NodeJS.Timeout | undefined;
  private waiting: ((result: boolean | null) => void)[] = [];

  constructor(
    private readonly timeoutMs: number,
    private readonly maxWaiting: number,
  ) {}

  /** Null when the pattern ran out of time. */
  test(pattern: RegExp, text: string): Promise<boolean | null> {
    if (this.waiting.length >= this.maxWaiting)
      return Promise.reject(unavailable('Too many values wait to be checked.'));
    clearTimeout(this.idle);
    (this.worker ??= this.start()).postMessage({ pattern, text });
    return new Promise((resolve) => this.waiting.push(resolve));
  }

  stop(): void {
    clearTimeout(this.idle);
    void this.worker?.removeAllListeners('message').terminate();
    this.worker = undefined;
    for (const resolve of this.waiting.splice(0)) resolve(null);
  }

  private start(): Worker {
    return new Worker(WORKER_SOURCE, { eval: true, workerData: this.timeoutMs })
      .on('error', () => this.stop())
      .on('message', (result: boolean | null) => {
        this.waiting.shift()?.(result);
        if (this.waiting.length === 0) this.idle = setTimeout(() => this.stop(), IDLE_MS);
      });
  }
}
