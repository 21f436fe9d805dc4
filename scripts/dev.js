// `npm run dev`: a save in src or migrations restarts the server, and one in the dashboard reloads the page.
// Arguments go to the server's Node, as in `npm run dev -- --inspect`.
import { readEnvironment, Settings } from '../dist/src/platform/config/settings.js';
import { freePort } from '../dist/src/platform/database/embedded/connection.js';
import { Log } from '../dist/src/platform/logging/log.js';
import { locatePostgres } from '../dist/src/platform/runtime.js';
import { openFront } from './dev/front.js';
import { RestartingServer } from './dev/restarting-server.js';

// The handlers stay on: npm passes Ctrl-C along, so the signal can come twice.
const signal = new Promise((resolve) => {
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(name, resolve);
});

const HOST = '127.0.0.1';
const settings = new Settings({ ...readEnvironment(), HOST });
const server = new RestartingServer(process.argv.slice(2));
const serverPort = await freePort();
const front = await openFront(settings, `http://${HOST}:${serverPort}`, () => server.settled);
settings.port = front.port;

let postgres;
try {
  // While this process holds the embedded PostgreSQL, it outlasts each server.
  postgres = await locatePostgres(settings, new Log(settings.logLevel));
  const restart = () => server.restart({ HOST, PORT: String(serverPort), PUBLIC_URL: settings.publicUrl });
  front.watch(['src', 'migrations', '.env'], restart);
  restart();
  await signal;
} finally {
  await server.stop();
  await front.close();
  await postgres?.release?.();
}
