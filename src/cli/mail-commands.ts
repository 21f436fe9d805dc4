import type { Command } from 'commander';
import { onDatabase } from './operator-commands.js';
import { print } from './output.js';

export function addMailCommands(program: Command): void {
  const mail = program.command('mail').description('try the mail server, and send mail again');
  mail
    .command('test <address>')
    .description('send a mail now, and say why if that fails')
    .action(async (address: string, _: unknown, command: Command) => {
      const { testMail } = await import('./mail-test.js');
      const outcome = await testMail(address);
      print(command, outcome);
      if (!outcome.json.ok) process.exitCode = 1;
    });
  mail
    .command('resend')
    .description("queue the submissions' dead mail again, as after an outage")
    .option('--team <id>', 'only for this team')
    .option('--since <time>', 'only for submissions since this ISO 8601 date or time')
    .option('--filed', 'also the mail that was only written to files')
    .option('--dry-run', 'only count')
    .action(onDatabase((actions) => actions.resendMail));
}
