import type { IncomingMessage } from 'node:http';
import { ApiError } from '../errors/api-error.js';

/** Calls the listener when the client has hung up, at once if it already has. Gives a way to stop listening. */
export type OnLeave = (listener: () => void) => () => void;

export function leavingOf({ socket }: IncomingMessage): OnLeave {
  return (listener) => {
    if (socket.destroyed) listener();
    else socket.once('close', listener);
    return () => void socket.off('close', listener);
  };
}

/** Ends the work for such a client. Nobody reads the answer, and no fault is logged. */
export function clientLeft(): ApiError {
  return new ApiError({
    status: 400,
    code: 'invalid_request',
    message: 'The connection was closed before the answer.',
    tip: 'Keep the connection open until the answer has come.',
  });
}
