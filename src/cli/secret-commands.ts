import type { Command } from 'commander';
import { readEnvironment, Settings } from '../platform/config/settings.js';
import { print } from './output.js';
import { readPassword } from './read-password.js';

export function addSecretCommands(program: Command): void {
  const secret = program.command('secret').description('change the secret, while every server is stopped');
  secret
    .command('rotate')
    .description('encrypt all stored secrets under a new secret; safe to interrupt')
    .option('--secret-stdin', 'read the new secret from standard input (needed with APP_SECRET)')
    .option('--keep-links', 'let links that the old secret signed work until they expire; not after a leak')
    .action(async (options: { secretStdin?: boolean; keepLinks?: boolean }, command: Command) => {
      const given = options.secretStdin ? await readPassword() : undefined;
      const { rotate } = await import('./secret-actions.js');
      print(command, await rotate(new Settings(readEnvironment()), { given, keepLinks: options.keepLinks }));
    });
  secret
    .command('reset')
    .description('replace a lost secret: keeps all submissions, and lists what must be entered again')
    .option('--confirm', 'go ahead; without it, only the list is shown')
    .action(async (options: { confirm?: boolean }, command: Command) => {
      const { reset } = await import('./secret-actions.js');
      print(command, await reset(new Settings(readEnvironment()), options));
    });
}
