import { Command, CommanderError } from 'commander';
import { VERSION } from '../platform/package-files.js';
import { addBackupCommands } from './backup-commands.js';
import { addClientCommands } from './client/client-commands.js';
import { addJobCommands } from './job-commands.js';
import { addMailCommands } from './mail-commands.js';
import { addOperatorCommands } from './operator-commands.js';
import { reportFailure } from './output.js';
import { addSecretCommands } from './secret-commands.js';

export async function runCommandLine(argv: string[]): Promise<void> {
  const program = new Command('formhold')
    .description('A self-hosted form backend for teams. Settings come from the environment and from .env.')
    .version(VERSION)
    .option('--json', 'print one JSON value on standard output')
    .configureHelp({ showGlobalOptions: true })
    .showHelpAfterError('(add --help for usage)')
    .exitOverride();

  // Commands load their code when they run, so that --help is quick.
  program
    .command('serve')
    .description('run the server')
    .action(async (_: unknown, command: Command) => (await import('./serve.js')).serve(command));
  program
    .command('doctor')
    .description('check the installation and say how to mend each finding; exits with 1 on a fault')
    .action(async (_: unknown, command: Command) => (await import('./doctor.js')).doctor(command));
  addOperatorCommands(program);
  addJobCommands(program);
  addBackupCommands(program);
  addMailCommands(program);
  addSecretCommands(program);
  addClientCommands(program);

  try {
    await program.parseAsync(argv);
  } catch (error) {
    if (error instanceof CommanderError && error.exitCode === 0) return;
    reportFailure(error, argv.includes('--json'));
    process.exitCode = 1;
  }
}
