import { notFound } from '../errors/api-error.js';
import type { Runtime } from '../runtime.js';
import { Metrics } from './metrics.js';

class NoMetrics extends Metrics {
  timeRequest(): void {}
  countIntake(): void {}
  countDelivery(): void {}
  countJobFault(): void {}
  showUnsavedOutcomes(): void {}

  answerScrape(): Promise<void> {
    return Promise.reject(notFound('route'));
  }
}

export async function openMetrics({ settings, database, log }: Runtime): Promise<Metrics> {
  if (!settings.metricsToken) return new NoMetrics();
  const { PrometheusMetrics } = await import('./prometheus-metrics.js');
  return new PrometheusMetrics(settings.metricsToken, database, log);
}
