import { setFlagsFromString } from 'node:v8';
import { Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { PatternWorker } from './pattern-worker.js';

// Turns on the `l` flag, V8's engine that never backtracks. Where it is missing, every pattern goes to a worker.
setFlagsFromString('--enable-experimental-regexp-engine');

/** The linear engine's work is the product of both lengths. */
const MAX_INLINE_WORK = 20_000;
const SURROGATE = /[\ud800-\udfff]/;
// The linear engine has no `u` flag; without these, and without surrogates, the flag changes nothing.
const NEEDS_UNICODE = /\\[pPu]|[\ud800-\udfff]/;

/** Tests patterns that users wrote against text that visitors wrote, without ever stalling the server. */
@Injectable()
export class SafePatterns implements OnApplicationShutdown {
  private readonly linear = new WeakMap<RegExp, RegExp | null>();
  // Runaway matches move on to the second worker, so honest ones never queue behind them for long.
  private readonly quick = new PatternWorker(10, 1000);
  private readonly patient = new PatternWorker(200, 100);

  /** Answers at once where that is safe. A pattern that runs out of time does not match. */
  test(pattern: RegExp, text: string): boolean | Promise<boolean> {
    const isSmall = pattern.source.length * text.length <= MAX_INLINE_WORK && !SURROGATE.test(text);
    const linear = isSmall ? this.linearTwinOf(pattern) : null;
    return linear ? linear.test(text) : this.testElsewhere(pattern, text);
  }

  onApplicationShutdown(): void {
    this.quick.stop();
    this.patient.stop();
  }

  private async testElsewhere(pattern: RegExp, text: string): Promise<boolean> {
    return (await this.quick.test(pattern, text)) ?? (await this.patient.test(pattern, text)) ?? false;
  }

  private linearTwinOf(pattern: RegExp): RegExp | null {
    if (!this.linear.has(pattern)) this.linear.set(pattern, linearTwin(pattern));
    return this.linear.get(pattern)!;
  }
}

function linearTwin({ source, flags }: RegExp): RegExp | null {
  try {
    return NEEDS_UNICODE.test(source) ? null : new RegExp(source, `${flags.replace('u', '')}l`);
  } catch {
    // Lookahead, back-references and large counts need backtracking.
    return null;
  }
}
