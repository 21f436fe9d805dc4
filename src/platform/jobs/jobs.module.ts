import { type DynamicModule, Module } from '@nestjs/common';
import { Housekeeping } from '../background/housekeeping.js';
import type { Runtime } from '../runtime.js';
import { JobCarrier } from './job-carrier.js';
import { JobHandlers } from './job-handlers.js';
import { JobLoopHealth } from './job-loop-health.js';
import { JobPins } from './job-pins.js';
import { JobRunner } from './job-runner.js';
import { JobTable } from './job-table.js';
import { OutcomeSaver } from './outcome-saver.js';
import { Relay } from './relay.js';

@Module({})
export class JobsModule {
  constructor(housekeeping: Housekeeping) {
    housekeeping.sweep('job_lanes', `spent_at < now() - interval '1 day'`);
  }

  static async on(runtime: Runtime): Promise<DynamicModule> {
    const { redisUrl, role } = runtime.settings;
    const bull =
      redisUrl && role !== 'api'
        ? (await import('./bull-carrier.js')).carryOnBull(runtime, redisUrl)
        : undefined;
    return {
      module: JobsModule,
      global: true,
      imports: bull ? [bull.queue] : [],
      providers: [
        JobTable,
        JobHandlers,
        JobLoopHealth,
        JobPins,
        OutcomeSaver,
        JobRunner,
        bull?.carrier ?? JobCarrier,
        Relay,
      ],
      exports: [JobHandlers, JobLoopHealth, OutcomeSaver],
    };
  }
}
