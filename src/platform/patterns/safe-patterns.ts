import { setFlagsFromString } from 'node:v8';
import { Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { PatternWorker } from './pattern-worker.js';

// Turns on the `l` flag, V8's engine that never backtracks. Where it is missing, every pattern goes to a worker.
setFlagsFromString('--enable-experimental-regexp-engine');

/** The linear engine's work is the product of both lengths. */
const MAX_INLINE_WORK = 20_000;
/** What one form's patterns may take of one turn of the event loop. The rest of them go to a worker. */
const MAX_INLINE_MS = 10;
const SURROGATE = /[\ud800-\udfff]/;
// The linear engine has no `u` flag; without these, and without surrogates, the flag changes nothing.
const NEEDS_UNICODE = /\\[pPu]|[\ud800-\udfff]/;

/** Answers at once where that is safe. A pattern that runs out of time does not match. */
export type PatternTest = (pattern: RegExp, text: string) => boolean | Promise<boolean>;

/** Tests patterns that users wrote against text that visitors wrote, without ever stalling the server. */
@Injectable()
export class SafePatterns implements OnApplicationShutdown {
  private readonly linear = new WeakMap<RegExp, RegExp | null>();
  private readonly inlineMs = new Map<string, number>();
  // Runaway matches move on to the second worker, so honest ones never queue behind them for long.
  private readonly quick = new PatternWorker(10, 1000);
  private readonly patient = new PatternWorker(200, 100);

  /** Each form has its own share of time and its own queue, so its slow patterns hold up only its own posts. */
  forForm(formId: string): PatternTest {
    return (pattern, text) => this.test(formId, pattern, text);
  }

  onApplicationShutdown(): void {
    this.quick.close();
    this.patient.close();
  }

  private test(formId: string, pattern: RegExp, text: string): boolean | Promise<boolean> {
    const isSmall = pattern.source.length * text.length <= MAX_INLINE_WORK && !SURROGATE.test(text);
    const linear = isSmall ? this.linearTwinOf(pattern) : null;
    const spent = this.inlineMs.get(formId) ?? 0;
    if (!linear || spent > MAX_INLINE_MS) return this.testElsewhere(formId, linear ?? pattern, text);

    if (this.inlineMs.size === 0) setImmediate(() => this.inlineMs.clear());
    const started = performance.now();
    const matches = linear.test(text);
    this.inlineMs.set(formId, spent + performance.now() - started);
    return matches;
  }

  private async testElsewhere(formId: string, pattern: RegExp, text: string): Promise<boolean> {
    return (
      (await this.quick.test(formId, pattern, text)) ??
      (await this.patient.test(formId, pattern, text)) ??
      false
    );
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
