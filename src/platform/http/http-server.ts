import type { RequestListener, Server } from 'node:http';
import { type AddressInfo, Server as TcpServer } from 'node:net';
import { once } from 'node:events';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { NestExpressApplication } from '@nestjs/platform-express';
import { parseQuery } from '../body/urlencoded.js';
import { Settings } from '../config/settings.js';
import { OperatorError } from '../errors/operator-error.js';
import { Gateway } from './gateway.js';

const SHUTDOWN_GRACE_MS = 20_000;
const SHUTDOWN_ACCEPT_MS = 2000;
const SHUTDOWN_QUIET_MS = 250;

export function configureHttp(app: NestExpressApplication): void {
  app.set('query parser', (query: string | null) => parseQuery(query ?? ''));
  app.set('etag', false);
  app.disable('x-powered-by');

  const server: Server = app.getHttpServer();
  const express = app.getHttpAdapter().getInstance() as RequestListener;
  server.removeAllListeners('request').on('request', app.get(Gateway).inFrontOf(express));
  // Longer than load balancers keep an idle connection, so that they never reuse one that we are closing.
  server.keepAliveTimeout = 75_000;
  server.headersTimeout = 30_000;
  // The body reader ends stalled bodies; this only caps a slow but steady upload.
  server.requestTimeout = 60 * 60_000;
}

export async function listen(app: NestExpressApplication): Promise<void> {
  const settings = app.get(Settings);
  const server: Server = app.getHttpServer();
  try {
    await once(server.listen({ port: settings.port, host: settings.host, backlog: 4096 }), 'listening');
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw new OperatorError(
      code === 'EADDRINUSE'
        ? 'Another program already listens on this port. Stop it, or set PORT.'
        : `Cannot listen on HOST and PORT (${code}).`,
    );
  }
  settings.port = (server.address() as AddressInfo).port;
}

// Node accepts one connection on each turn of its loop, and closing the port would reset those that still wait.
async function acceptWaitingConnections(server: Server): Promise<void> {
  const deadline = Date.now() + SHUTDOWN_ACCEPT_MS;
  let quietTurns = 0;
  server.on('connection', () => (quietTurns = 0));
  while (quietTurns++ < 2 && Date.now() < deadline) await nextTurn();
}

/** Takes no new connections, and waits for the requests under way. */
export async function drain(app: NestExpressApplication): Promise<void> {
  const server: Server = app.getHttpServer();
  await acceptWaitingConnections(server);
  app.get(Gateway).draining = true;
  // A busy client's connection looks idle between two requests, and closing it then would cut off the next one.
  const closeIdle = setInterval(() => server.closeIdleConnections(), SHUTDOWN_QUIET_MS);
  server.on('request', () => closeIdle.refresh());
  const deadline = setTimeout(() => server.closeAllConnections(), SHUTDOWN_GRACE_MS);
  // The HTTP server's own `close` would end idle connections at once.
  await new Promise((resolve) => TcpServer.prototype.close.call(server, resolve));
  clearInterval(closeIdle);
  clearTimeout(deadline);
}
