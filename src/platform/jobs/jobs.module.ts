import { Global, Module } from '@nestjs/common';
import { Housekeeping } from '../background/housekeeping.js';
import { JobCarrier } from './job-carrier.js';
import { JobHandlers } from './job-handlers.js';
import { JobRunner } from './job-runner.js';
import { JobTable } from './job-table.js';
import { Relay } from './relay.js';

@Global()
@Module({ providers: [JobTable, JobHandlers, JobRunner, JobCarrier, Relay], exports: [JobHandlers] })
export class JobsModule {
  constructor(housekeeping: Housekeeping) {
    housekeeping.sweep('job_lanes', `spent_at < now() - interval '1 day'`);
  }
}
