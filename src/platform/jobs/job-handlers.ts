import { Injectable } from '@nestjs/common';
import { type BatchHandler, type JobHandler, JobKind } from './job-kind.js';

export type AnyHandler = JobHandler<unknown> | BatchHandler<unknown>;

@Injectable()
export class JobHandlers {
  private readonly byKind = new Map<string, AnyHandler>();

  add<Data extends object>(kind: JobKind<Data>, handler: JobHandler<Data> | BatchHandler<Data>): void {
    this.byKind.set(kind.name, handler);
  }

  /** The handler is undefined for a kind that only a newer release knows; such jobs wait for it. */
  forLane(lane: string): { handler: AnyHandler | undefined; group: string } {
    const [kind = '', ...group] = lane.split(' ');
    return { handler: this.byKind.get(kind), group: group.join(' ') };
  }

  requireComplete(): void {
    const missing = [...JobKind.declared].filter((name) => !this.byKind.has(name));
    if (missing.length > 0) throw new Error(`These kinds of job have no handler: ${missing.join(', ')}.`);
  }
}
