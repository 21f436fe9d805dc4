import type { Command } from 'commander';
import { print } from './output.js';

export function addBackupCommands(program: Command): void {
  program
    .command('backup <file>')
    .description(
      'write the database, the stored files and the secret to one file; the server may keep running',
    )
    .option('--force', 'replace the file if it exists')
    .action(async (file: string, { force = false }: { force?: boolean }, command: Command) =>
      print(command, await (await import('./backup-actions.js')).backUpTo(file, force)),
    );
  program
    .command('restore <file>')
    .description(
      'load a backup into an empty database, or one that Formhold only migrated and has no user or team',
    )
    .action(async (file: string, _: unknown, command: Command) =>
      print(command, await (await import('./backup-actions.js')).restoreFrom(file)),
    );
}
