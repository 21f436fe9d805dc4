import { once } from 'node:events';
import { createServer } from 'node:http';
import { resolve, sep } from 'node:path';
import { createServer as createVite } from 'vite';

/**
 * What the browser talks to: Vite serves /app from the sources and hands all else to the server at `target`.
 * Both are then one origin, as in production, so the session cookie and the same-origin checks work unchanged.
 * Requests wait for `whenReady()`, so that a restart fails none.
 */
export async function openFront({ host, port }, target, whenReady) {
  const http = createServer();
  await once(http.listen(port, host), 'listening');
  const vite = await createVite({
    configFile: 'dashboard/vite.config.js',
    logLevel: 'warn',
    clearScreen: false,
    server: {
      middlewareMode: true,
      ws: { server: http },
      // The server answers preflights itself.
      cors: false,
      proxy: { '^(?!/app/)': { target } },
      // By default Vite hands out the whole project, and with it the secrets in the data folder.
      fs: { allow: ['dashboard', 'src', 'node_modules'].map((folder) => resolve(folder)) },
    },
  });
  http.on('request', async (request, response) => {
    request.url = request.url.replace(/^\/app(?=\?|$)/, '/app/');
    if (!request.url.startsWith('/app/')) await whenReady();
    vite.middlewares(request, response);
  });

  return {
    port: http.address().port,
    watch(paths, listener) {
      const watched = paths.map((path) => resolve(path));
      vite.watcher.add(watched).on('all', (_, file) => {
        if (watched.some((path) => `${file}${sep}`.startsWith(`${path}${sep}`))) listener();
      });
    },
    async close() {
      await vite.close();
      http.close();
      http.closeAllConnections();
    },
  };
}
