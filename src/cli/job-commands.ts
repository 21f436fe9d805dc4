import type { Command } from 'commander';
import { onDatabase } from './operator-commands.js';

export function addJobCommands(program: Command): void {
  const jobs = program
    .command('jobs')
    .description('see, retry or drop waiting mail, webhooks and other work');
  const filtered = (usage: string, description: string): Command =>
    jobs
      .command(usage)
      .description(description)
      .option('--kind <kind>', 'only this kind, such as webhook or form-mail')
      .option('--failing', 'only jobs whose last run ended in a fault');
  filtered('list', 'list jobs, oldest first')
    .option('--limit <count>', 'how many to show (default: 50)')
    .action(onDatabase((actions) => actions.listJobs));
  filtered('retry [ids...]', 'run jobs now that wait after a failure')
    .option('--all', 'every such job')
    .action(onDatabase((actions) => actions.retryJobs));
  filtered('drop [ids...]', 'give jobs up for good')
    .option('--all', 'every job that matches; needed when no id is given')
    .action(onDatabase((actions) => actions.dropJobs));
}
