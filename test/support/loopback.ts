import { once } from 'node:events';
import { createServer } from 'node:http';
import { atEnd } from './scratch.js';

/** An HTTP server on a free loopback port, until the test file ends. Returns its origin. */
export async function serveOnLoopback(listener, host = '127.0.0.1') {
  const server = createServer(listener).listen(0, host);
  await once(server, 'listening');
  atEnd(() => {
    server.closeAllConnections();
    server.close();
  });
  return `http://${host}:${server.address().port}`;
}

/** A static site: `pages` maps paths to their text or bytes, and may be filled in later. */
export function serveSite(pages) {
  return serveOnLoopback((request, response) => {
    const { pathname } = new URL(request.url, 'http://site');
    const type = pathname.endsWith('.js') ? 'text/javascript' : 'text/html';
    const charset = typeof pages[pathname] === 'string' ? '; charset=utf-8' : '';
    response
      .writeHead(pathname in pages ? 200 : 404, { 'Content-Type': type + charset })
      .end(pages[pathname]);
  });
}
