import { randomUUID } from 'node:crypto';
import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import { Injectable } from '@nestjs/common';
import { Settings } from '../config/settings.js';
import { notFound } from '../errors/api-error.js';
import { ErrorFilter } from '../errors/error.filter.js';
import { Log } from '../logging/log.js';
import { Metrics } from '../metrics/metrics.js';
import { admit } from './capacity.js';
import { allowAnyOrigin, allowTokenClients, answerPreflight } from './cors.js';

export const API_BASE = 'api/v1';
const METRICS_PATH = /^\/metrics(\?|$)/;
const WORKER_PATHS = /^\/health\//;

/** A POST route of intake that is answered without Express. The pattern's first group is its one parameter. */
export interface DirectRoute {
  route: string;
  pattern: RegExp;
  handle(request: IncomingMessage, response: ServerResponse, parameter: string): Promise<void>;
}

/** The first stop of every request: its id, its log line, CORS, and the choice between a direct route and Nest. */
@Injectable()
export class Gateway {
  /** Set at shutdown, so that kept-alive connections end after their current request. */
  draining = false;
  private readonly directRoutes: DirectRoute[] = [];
  private readonly openPrefixes: string[] = [];

  constructor(
    private readonly errors: ErrorFilter,
    private readonly log: Log,
    private readonly settings: Settings,
    private readonly metrics: Metrics,
  ) {}

  /** Express's routing costs more than storing a submission does, so the hottest routes go around it. */
  addDirectRoute(route: DirectRoute): void {
    this.directRoutes.push(route);
  }

  /** Paths that pages on any site may call. Every answer below them, errors too, gets CORS headers. */
  openToAnyOrigin(prefix: string): void {
    this.openPrefixes.push(prefix);
  }

  inFrontOf(nest: RequestListener): RequestListener {
    return (request, response) => {
      const url = request.url ?? '/';
      response.setHeader('X-Request-Id', randomUUID());
      response.setHeader('X-Content-Type-Options', 'nosniff');
      if (this.draining) response.setHeader('Connection', 'close');
      if (METRICS_PATH.test(url)) {
        this.logWhenDone(request, response, '/metrics');
        this.metrics
          .answerScrape(request, response)
          .catch((error: unknown) => this.errors.answer(error, request, response));
        return;
      }
      if (this.settings.role === 'worker' && !WORKER_PATHS.test(url)) {
        return this.errors.answer(notFound('route on a worker'), request, response);
      }

      if (this.openPrefixes.some((prefix) => url.startsWith(prefix))) {
        allowAnyOrigin(request, response);
        if (request.method === 'OPTIONS') return answerPreflight(request, response, 'GET, POST');
      } else if (url.startsWith('/api/')) {
        allowTokenClients(response);
        if (request.method === 'OPTIONS')
          return answerPreflight(request, response, 'GET, POST, PUT, PATCH, DELETE');
        response.setHeader('Cache-Control', 'no-store');
      }

      if (!admit(request, response, this.errors)) return;

      for (const direct of request.method === 'POST' ? this.directRoutes : []) {
        const parameter = direct.pattern.exec(url)?.[1];
        if (parameter === undefined) continue;
        this.logWhenDone(request, response, direct.route);
        direct
          .handle(request, response, parameter)
          .catch((error: unknown) => this.errors.answer(error, request, response));
        return;
      }

      this.logWhenDone(request, response);
      // Both verbs change only what is sent, so one handler serves them.
      if (request.method === 'PATCH') request.method = 'PUT';
      nest(request, response);
    };
  }

  // The route's pattern is logged, not the URL: paths and queries hold link tokens and search text.
  private logWhenDone(request: IncomingMessage, response: ServerResponse, route?: string): void {
    const started = performance.now();
    const { method } = request;
    response.on('close', () => {
      const pattern = route ?? (request as { route?: { path: string } }).route?.path;
      const facts = {
        request_id: response.getHeader('X-Request-Id'),
        method,
        route: pattern,
        status: response.headersSent ? response.statusCode : null,
        ms: Math.round((performance.now() - started) * 10) / 10,
      };
      this.metrics.timeRequest(facts);
      if (method === 'POST' && this.directRoutes.some((direct) => direct.route === pattern))
        this.metrics.countIntakeRefusal(facts.status);
      if (pattern === '/metrics' || pattern?.startsWith('/health/')) this.log.debug('request', facts);
      else this.log.info('request', facts);
    });
  }
}
