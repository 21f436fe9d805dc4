import { Injectable } from '@nestjs/common';
import { Database } from '../platform/database/database.js';
import { writeProblem } from '../platform/database/write-check.js';
import { JobLoopHealth } from '../platform/jobs/job-loop-health.js';
import { Log } from '../platform/logging/log.js';

const REUSE_MS = 1000;

/** Whether this node can do its work. The probe is public, so all callers share one check a second. */
@Injectable()
export class Readiness {
  private verdict: Promise<string | undefined> = Promise.resolve(undefined);
  private staleAt = 0;
  private lastProblem: string | undefined;

  constructor(
    private readonly database: Database,
    private readonly jobs: JobLoopHealth,
    private readonly log: Log,
  ) {}

  problem(): Promise<string | undefined> {
    if (performance.now() >= this.staleAt) {
      this.staleAt = Infinity;
      this.verdict = this.check().finally(() => (this.staleAt = performance.now() + REUSE_MS));
    }
    return this.verdict;
  }

  private async check(): Promise<string | undefined> {
    const problem = (await writeProblem(this.database)) ?? this.jobs.problem();
    if (problem && problem !== this.lastProblem) this.log.warn('This node is not ready', { problem });
    if (!problem && this.lastProblem) this.log.info('This node is ready again');
    return (this.lastProblem = problem);
  }
}
