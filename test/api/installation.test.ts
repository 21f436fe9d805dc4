import { existsSync, mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { backUp } from '../../src/backup/back-up.js';
import { restore } from '../../src/backup/restore.js';
import { Tally } from '../../src/backup/tally.js';
import { forgetStorageMark } from '../../src/cli/storage-actions.js';
import { DATA_MODEL } from '../../src/entities.js';
import { Settings } from '../../src/platform/config/settings.js';
import { Log } from '../../src/platform/logging/log.js';
import { locateInstallation, openRuntime } from '../../src/platform/runtime.js';
import { commandJson, runCommand } from '../support/command.js';
import { queryAt, scratchDatabase, scratchFolder } from '../support/scratch.js';
import { startTestServer } from '../support/server.js';

jest.setTimeout(60_000);

test('a command that needs data makes no database', async () => {
  const DATA_DIR = join(scratchFolder(), 'mistyped');
  expect(await runCommand(['token', 'create'], { DATA_DIR })).toMatchObject({
    code: 1,
    stderr: expect.stringContaining(`There is no Formhold database in ${DATA_DIR}`),
  });
  const DATABASE_URL = await scratchDatabase();
  await expect(
    openRuntime(new Settings({ DATA_DIR, DATABASE_URL }), DATA_MODEL, undefined, locateInstallation),
  ).rejects.toThrow('There is no Formhold database at DATABASE_URL');
  expect(await queryAt(DATABASE_URL, `SELECT FROM pg_tables WHERE schemaname = 'public'`)).toEqual([]);
  expect(existsSync(DATA_DIR)).toBe(false);
});

test('team create says that it made a database, and team list shows the team', async () => {
  const environment = { DATA_DIR: scratchFolder(), DATABASE_URL: await scratchDatabase() };
  const { stderr } = await runCommand(
    ['team', 'create', '--name=Acme', '--owner=ada@example.com'],
    environment,
  );
  expect(stderr).toContain('a new one was made');
  expect(await commandJson(['team', 'list'], environment)).toMatchObject({
    data: [{ name: 'Acme', plan: 'scale', owner: 'ada@example.com', members: 1, forms: 0, deleted_at: null }],
  });
});

test('of two first starts with their own folders, the refused one leaves no secret', async () => {
  const DATABASE_URL = await scratchDatabase(`TEMPLATE ${process.env.TEST_TEMPLATE}`);
  const folders = [scratchFolder(), scratchFolder()];
  const opened = await Promise.all(
    folders.map((DATA_DIR) =>
      openRuntime(new Settings({ DATABASE_URL, DATA_DIR }), DATA_MODEL, new Log('silent')).then(
        (runtime) => runtime.close().then(() => ['secret']),
        () => [],
      ),
    ),
  );
  expect([opened.flat(), folders.map((folder) => readdirSync(folder))]).toEqual([['secret'], opened]);
});

test('a node is warned exactly when it lacks the shared files', async () => {
  const warn = jest.spyOn(Log.prototype, 'warn');
  const isWarned = async (environment) => {
    warn.mockClear();
    await (await startTestServer(environment)).stop();
    return warn.mock.calls.some(([message]) => message.includes('does not see the files'));
  };
  const [DATA_DIR, mounted, apart, restored] = [1, 2, 3, 4].map(() => scratchFolder());
  mkdirSync(join(DATA_DIR, 'files'));
  symlinkSync(join(DATA_DIR, 'files'), join(mounted, 'files'));
  const { environment, runtime } = await startTestServer({ DATA_DIR, APP_SECRET: 'x'.repeat(16) });
  expect(await isWarned({ ...environment, DATA_DIR: mounted })).toBe(false);
  expect(await isWarned({ ...environment, DATA_DIR: apart })).toBe(true);

  await forgetStorageMark(runtime);
  expect(await isWarned({ ...environment, DATA_DIR: apart })).toBe(false);
  expect(await isWarned(environment)).toBe(true);

  const file = join(scratchFolder(), 'all.backup');
  await backUp(runtime.settings, file, false, new Tally());
  const target = { DATA_DIR: restored, DATABASE_URL: await scratchDatabase() };
  await restore(new Settings(target), DATA_MODEL, file, new Tally());
  expect(await isWarned(target)).toBe(false);
  warn.mockRestore();
});
