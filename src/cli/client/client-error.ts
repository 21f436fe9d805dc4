/** A failure of a client command, with the code, message and tip that the server gave, if it gave any. */
export class ClientError extends Error {
  constructor(
    readonly code: string,
    message: string,
    readonly tip?: string,
    readonly details: Record<string, unknown> = {},
  ) {
    super(message);
  }
}

/** Text from a server or a project's files must not steer the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, '\uFFFD');
}
