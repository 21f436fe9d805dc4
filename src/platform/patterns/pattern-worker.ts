import { Worker } from 'node:worker_threads';
import { unavailable } from '../errors/api-error.js';

// It runs a script, which the time-out can interrupt; a plain call to `test` it cannot.
// The turns are taken here, so that the thread never idles until a busy server hands it the next task.
const WORKER_SOURCE = `
  const { parentPort, receiveMessageOnPort, workerData: timeout } = require('node:worker_threads');
  const { createContext, Script } = require('node:vm');
  const context = createContext({});
  const script = new Script('pattern.test(text)');
  const queues = new Map();
  function add(task) {
    if (!queues.has(task.owner)) queues.set(task.owner, []);
    queues.get(task.owner).push(task);
  }
  function run({ pattern, text }) {
    try {
      return script.runInContext(Object.assign(context, { pattern, text }), { timeout });
    } catch {
      return null;
    }
  }
  parentPort.on('message', (first) => {
    add(first);
    for (const [owner, queue] of queues) {
      parentPort.postMessage({ owner, result: run(queue.shift()) });
      for (let next; (next = receiveMessageOnPort(parentPort)); ) add(next.message);
      // To the back, behind those who came meanwhile. The loop reaches it again there.
      queues.delete(owner);
      if (queue.length > 0) queues.set(owner, queue);
    }
  });`;

const IDLE_MS = 60_000;

type Result = boolean | null;

/**
 * Runs patterns on a thread of its own. Owners take turns, one pattern each, so that none waits for another's queue.
 * The thread exists only while it is in use.
 */
export class PatternWorker {
  private worker: Worker | undefined;
  private idle: NodeJS.Timeout | undefined;
  private isClosed = false;
  private readonly waiting = new Map<string, ((result: Result) => void)[]>();

  constructor(
    private readonly timeoutMs: number,
    private readonly maxWaitingPerOwner: number,
  ) {}

  /** Null when the pattern ran out of time. */
  test(owner: string, pattern: RegExp, text: string): Promise<Result> {
    if (this.isClosed) return Promise.resolve(null);
    const queue = this.waiting.get(owner) ?? [];
    if (queue.length >= this.maxWaitingPerOwner)
      return Promise.reject(unavailable('Too many values wait to be checked.'));
    clearTimeout(this.idle);
    (this.worker ??= this.start()).postMessage({ owner, pattern, text });
    this.waiting.set(owner, queue);
    return new Promise((resolve) => queue.push(resolve));
  }

  /** For good: a late check must not start a thread that keeps the process alive. */
  close(): void {
    this.isClosed = true;
    this.stop();
  }

  private stop(): void {
    clearTimeout(this.idle);
    void this.worker?.removeAllListeners('message').terminate();
    this.worker = undefined;
    for (const resolve of [...this.waiting.values()].flat()) resolve(null);
    this.waiting.clear();
  }

  private start(): Worker {
    return new Worker(WORKER_SOURCE, { eval: true, workerData: this.timeoutMs })
      .on('error', () => this.stop())
      .on('message', ({ owner, result }: { owner: string; result: Result }) => {
        const queue = this.waiting.get(owner) ?? [];
        queue.shift()?.(result);
        if (queue.length === 0) this.waiting.delete(owner);
        if (this.waiting.size === 0) this.idle = setTimeout(() => this.stop(), IDLE_MS);
      });
  }
}
