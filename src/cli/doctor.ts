import type { Command } from 'commander';
import { type Check, examine } from '../doctor/examine.js';
import { readEnvironment } from '../platform/config/settings.js';
import { printable } from './client/client-error.js';
import { print } from './output.js';

const LABELS = { fine: 'ok', remark: 'note', fault: 'FAULT' };

export async function doctor(command: Command): Promise<void> {
  const checks = await examineHere();
  const faults = checks.filter(({ level }) => level === 'fault').length;
  const width = Math.max(...checks.map(({ name }) => name.length));
  const lines = checks.map(
    ({ level, name, message }) => `${LABELS[level].padEnd(5)}  ${name.padEnd(width)}  ${printable(message)}`,
  );
  print(command, {
    json: {
      ok: faults === 0,
      checks: checks.map(({ name, level, message }) => ({ name, ok: level !== 'fault', message })),
    },
    text: `${lines.join('\n')}\n\n${faults === 0 ? 'No faults.' : `Faults: ${faults}.`}`,
  });
  // A check that ran out of time may still hold a connection open.
  process.stdout.write('', () => process.exit(faults === 0 ? 0 : 1));
}

function examineHere(): Promise<Check[]> {
  try {
    return examine(readEnvironment());
  } catch (error) {
    return examine(process.env, { unread: (error as Error).message });
  }
}
