import { type Command, CommanderError } from 'commander';
import { ApiError } from '../platform/errors/api-error.js';
import { OperatorError } from '../platform/errors/operator-error.js';
import { ClientError, printable } from './client/client-error.js';

/** A command's result, for programs and for people. */
export interface Outcome {
  json: unknown;
  text: string;
}

export function print(command: Command, { json, text }: Outcome): void {
  console.log(command.optsWithGlobals<{ json?: boolean }>().json ? JSON.stringify(json) : text);
}

export function labelled(rows: Record<string, string>): string {
  const width = Math.max(...Object.keys(rows).map((label) => label.length));
  return Object.entries(rows)
    .map(([label, value]) => `  ${label.padEnd(width)}  ${value}`)
    .join('\n');
}

export function reportFailure(error: unknown, asJson: boolean): void {
  if (error instanceof ClientError) {
    const { code, message, tip, details } = error;
    console.error(printable(tip ? `${message}\n${tip}` : message));
    if (asJson) console.log(JSON.stringify({ error: code, message, tip, ...details }));
    return;
  }
  const { message, stack } = error instanceof Error ? error : new Error(String(error));
  const isSystemError = error instanceof Error && 'syscall' in error;
  const isExpected = error instanceof OperatorError || error instanceof ApiError || isSystemError;
  // Commander has printed its own complaint.
  if (!(error instanceof CommanderError)) console.error(isExpected ? message : stack);
  if (!asJson) return;
  const facts =
    error instanceof ApiError ? { error: error.code, ...error.details } : { error: 'command_failed' };
  console.log(JSON.stringify({ ...facts, message }));
}
