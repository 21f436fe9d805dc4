import type { Command } from 'commander';
import { DATA_MODEL } from '../entities.js';
import { readEnvironment, Settings } from '../platform/config/settings.js';
import { Log } from '../platform/logging/log.js';
import { VERSION } from '../platform/package-files.js';
import { openRuntime } from '../platform/runtime.js';
import { type RunningServer, startServer } from '../server.js';
import { WELCOME_MINUTES, WelcomeService } from '../welcome/welcome.service.js';
import { labelled, type Outcome, print } from './output.js';
import { exitAtDeadline } from './shutdown-deadline.js';

export async function serve(command: Command): Promise<void> {
  const settings = new Settings(readEnvironment());
  // The handlers stay on: npm passes Ctrl-C along, so the signal can come twice.
  const signal = new Promise<string>((resolve) => {
    for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(name, () => resolve(name));
  });
  const log = new Log(settings.logLevel);
  const opening = openRuntime(settings, DATA_MODEL, log);
  let closing: Promise<void> | undefined;
  const close = (): Promise<void> => (closing ??= opening.then((opened) => opened.close()));
  // From the signal on, also when it comes during the start.
  void signal.then(() => exitAtDeadline(log, close));
  const runtime = await opening;
  let server: RunningServer | undefined;
  try {
    server = await startServer(runtime);
    const isWorker = settings.role === 'worker';
    print(command, banner(settings, isWorker ? null : await server.app.get(WelcomeService).link()));
    runtime.log.info('Stopping', { signal: await signal });
  } finally {
    await server?.stop();
    await close();
  }
}

function banner(settings: Settings, welcomeUrl: string | null): Outcome {
  const { publicUrl, port, dataDir, databaseUrl, smtpUrl, mailFolder, redisUrl, role } = settings;
  const facts = labelled({
    Dashboard: `${publicUrl}/app`,
    Data: dataDir,
    Database: databaseUrl ? 'PostgreSQL at DATABASE_URL' : 'embedded PostgreSQL',
    Jobs:
      role === 'api' ? 'left to workers (ROLE=api)' : redisUrl ? 'on Bull, at REDIS_URL' : 'in this process',
    Mail: smtpUrl
      ? 'sent over SMTP_URL'
      : `not sent, but written to ${mailFolder} as .eml files (set SMTP_URL to send it)`,
    'API docs': `${publicUrl}/docs`,
    Manual: `${publicUrl}/manual/`,
  });
  const welcome = `\nMake the first account within ${WELCOME_MINUTES} minutes:\n\n  ${welcomeUrl}\n`;
  return {
    json: { url: publicUrl, port, data_dir: dataDir, docs_url: `${publicUrl}/docs`, welcome_url: welcomeUrl },
    text: `\nFormhold ${VERSION} is ready ${role === 'worker' ? 'as a worker for' : 'at'} ${publicUrl}\n\n${facts}\n${welcomeUrl ? welcome : ''}`,
  };
}
