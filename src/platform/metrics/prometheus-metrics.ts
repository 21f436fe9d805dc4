import { createHash, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from 'prom-client';
import type { Database } from '../database/database.js';
import { ApiError, methodNotAllowed } from '../errors/api-error.js';
import { JobKind } from '../jobs/job-kind.js';
import type { Log } from '../logging/log.js';
import { JobBacklog, type JobNumbers } from './job-backlog.js';
import {
  type Channel,
  CHANNELS,
  DELIVERY_OUTCOMES,
  type DeliveryOutcome,
  type FinishedRequest,
  INTAKE_OUTCOMES,
  type IntakeOutcome,
  Metrics,
} from './metrics.js';

const METHODS = new Set(['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE']);

export class PrometheusMetrics extends Metrics {
  private readonly registry = new Registry();
  private readonly requests = new Histogram({
    name: 'formhold_http_request_duration_seconds',
    help: 'Time from the start of a request to the end of its answer.',
    labelNames: ['method', 'route', 'status'],
    buckets: [0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10],
    registers: [this.registry],
  });
  private readonly intake = this.counter('formhold_intake_total', 'Posts to forms.', 'outcome');
  private readonly deliveries = this.counter(
    'formhold_deliveries_total',
    'Attempts to deliver a webhook or mail.',
    'channel',
    'outcome',
  );
  private readonly due = this.gauge('formhold_jobs_due', 'Jobs that wait for a worker.', 'kind');
  private readonly later = this.gauge('formhold_jobs_later', 'Jobs that run or are not due yet.', 'kind');
  private readonly oldest = this.gauge(
    'formhold_jobs_oldest_due_seconds',
    'How long the oldest due job has waited.',
    'kind',
  );
  private readonly failing = this.gauge(
    'formhold_jobs_failing',
    'Jobs whose last run ended in a fault.',
    'kind',
  );
  private readonly failingFor = this.gauge(
    'formhold_jobs_oldest_failing_seconds',
    'How long the first of them has been failing.',
    'kind',
  );
  private readonly faults = this.counter(
    'formhold_job_faults_total',
    'Runs of a job that ended in a fault.',
    'kind',
  );
  private readonly unsaved = this.gauge(
    'formhold_unsaved_outcomes',
    'Results of jobs that cannot be saved yet.',
  );
  private readonly databaseUp = this.gauge('formhold_database_up', '1 if this scrape could read the jobs.');
  private readonly backlog: JobBacklog;

  constructor(
    private readonly token: string,
    database: Database,
    private readonly log: Log,
  ) {
    super();
    this.backlog = new JobBacklog(database);
    collectDefaultMetrics({ register: this.registry });
    // Prometheus sees no increase in a series that first appears as 1.
    for (const outcome of INTAKE_OUTCOMES) this.intake.inc({ outcome }, 0);
    for (const kind of JobKind.declared) this.faults.inc({ kind }, 0);
    for (const channel of CHANNELS)
      for (const outcome of DELIVERY_OUTCOMES) this.deliveries.inc({ channel, outcome }, 0);
  }

  timeRequest({ method = '', route, status, ms }: FinishedRequest): void {
    const labels = {
      method: METHODS.has(method) ? method : 'other',
      route: route ?? 'other',
      status: status === null ? 'aborted' : `${Math.floor(status / 100)}xx`,
    };
    this.requests.observe(labels, ms / 1000);
  }

  countIntake(outcome: IntakeOutcome): void {
    this.intake.inc({ outcome });
  }

  countDelivery(channel: Channel, outcome: DeliveryOutcome): void {
    this.deliveries.inc({ channel, outcome });
  }

  countJobFault(kind: string): void {
    this.faults.inc({ kind });
  }

  showUnsavedOutcomes(count: number): void {
    this.unsaved.set(count);
  }

  async answerScrape(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const given = /^Bearer +(.+)$/i.exec(request.headers.authorization ?? '')?.[1] ?? '';
    if (!timingSafeEqual(digest(given), digest(this.token))) throw wrongToken();
    if (request.method !== 'GET' && request.method !== 'HEAD')
      throw methodNotAllowed('GET, HEAD', 'Read the metrics with GET.');

    const backlog = await this.backlog.read().catch((error: unknown) => {
      this.log.warn('The job backlog cannot be read just now', { error });
      return undefined;
    });
    this.showBacklog(backlog);
    const text = await this.registry.metrics();
    response.writeHead(200, { 'Content-Type': this.registry.contentType, 'Cache-Control': 'no-store' });
    response.end(text);
  }

  // Unknown numbers are left out: a zero would read as an empty queue.
  private showBacklog(numbers: JobNumbers | undefined): void {
    this.databaseUp.set(numbers ? 1 : 0);
    for (const gauge of [this.due, this.later, this.oldest, this.failing, this.failingFor]) {
      gauge.reset();
      for (const kind of numbers ? JobKind.declared : []) gauge.set({ kind }, 0);
    }
    for (const { kind, due, later, oldest_seconds } of numbers?.backlog ?? []) {
      this.due.set({ kind }, due);
      this.later.set({ kind }, later);
      this.oldest.set({ kind }, oldest_seconds);
    }
    for (const { kind, count, since } of numbers?.failing ?? []) {
      this.failing.set({ kind }, count);
      this.failingFor.set({ kind }, (Date.now() - since.getTime()) / 1000);
    }
  }

  private counter(name: string, help: string, ...labelNames: string[]): Counter {
    return new Counter({ name, help, labelNames, registers: [this.registry] });
  }

  private gauge(name: string, help: string, ...labelNames: string[]): Gauge {
    return new Gauge({ name, help, labelNames, registers: [this.registry] });
  }
}

function digest(text: string): Buffer {
  return createHash('sha256').update(text).digest();
}

function wrongToken(): ApiError {
  return new ApiError({
    status: 401,
    code: 'unauthorized',
    message: 'The metrics need their own token.',
    tip: 'Send the value of METRICS_TOKEN in the header "Authorization: Bearer ...".',
    headers: { 'WWW-Authenticate': 'Bearer' },
  });
}
