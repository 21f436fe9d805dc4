import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { resolve } from 'node:path';
import { atEnd, eventually, scratchFolder } from './scratch.js';

const COMMAND = resolve(__dirname, '../../bin/formhold.js');

/** The built `formhold` command as a process of its own, with only these settings. */
export function spawnCommand(args, environment, { cwd = scratchFolder(), input = '' } = {}) {
  // A short command ends before V8's optimising pays off, which would add a fifth to its CPU time.
  const nodeOptions = args[0] === 'serve' ? [] : ['--no-opt'];
  const child = spawn(process.execPath, [...nodeOptions, COMMAND, ...args], {
    cwd,
    env: { PATH: process.env.PATH, ...environment },
  });
  const output = { stdout: '', stderr: '' };
  child.stdout.setEncoding('utf8').on('data', (text) => (output.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (output.stderr += text));
  child.stdin.on('error', () => undefined).end(input);
  const ended = once(child, 'close').then(([code]) => ({ code, ...output }));
  const stop = (signal = 'SIGTERM') => {
    child.kill(signal);
    return ended;
  };
  atEnd(stop);
  return { pid: child.pid, output, ended, stop };
}

export const runCommand = (args, environment, options) => spawnCommand(args, environment, options).ended;

/** Runs a command with --json and returns its value. */
export async function commandJson(args, environment, options) {
  const result = await runCommand([...args, '--json'], environment, options);
  if (result.code !== 0) throw new Error(`formhold ${args.join(' ')} failed: ${result.stderr}`);
  return JSON.parse(result.stdout);
}

export async function spawnServer(environment) {
  const server = spawnCommand(['serve', '--json'], { PORT: '0', ...environment });
  const ready = await eventually(() => {
    if (!server.output.stdout.endsWith('\n'))
      throw new Error(`The server is not ready: ${server.output.stderr}`);
    return JSON.parse(server.output.stdout);
  }, 40_000);
  return { ...server, ...ready };
}
