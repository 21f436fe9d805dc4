import { Injectable } from '@nestjs/common';
import { JobRunner } from './job-runner.js';
import type { ClaimedJob } from './job-table.js';

/** Takes claimed jobs to whoever runs them. This one runs them here. */
@Injectable()
export class JobCarrier {
  constructor(protected readonly runner: JobRunner) {}

  start(): void {}

  carry(jobs: ClaimedJob[]): Promise<void> {
    for (const job of jobs) this.runner.run(job);
    return Promise.resolve();
  }

  stop(): Promise<void> {
    return this.runner.idle();
  }
}
