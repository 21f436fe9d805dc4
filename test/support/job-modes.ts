import { describeWithRedis, startRedis } from './redis.js';

/** For each way of running jobs: its name, its `describe`, and a function that gives its settings. */
export const JOB_MODES = [
  ['with jobs in the process', describe, async () => ({})],
  ['with jobs on Bull', describeWithRedis, async () => ({ REDIS_URL: (await startRedis()).url })],
];
