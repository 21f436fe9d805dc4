import type { ServerResponse } from 'node:http';

/** What nginx reads by default. Past it, it answers 502 and may take the server out of service. */
const MAX_HEADER_BYTES = 4096;
/** For the status line, and the headers that come last: the date, the connection's and the body's. */
const RESERVED_BYTES = 256;

/** Whether the answer's headers still pass a proxy with this one among them. */
export function hasRoomFor(response: ServerResponse, name: string, value: string): boolean {
  let bytes = RESERVED_BYTES;
  for (const [key, values] of Object.entries({ ...response.getHeaders(), [name.toLowerCase()]: value }))
    for (const each of [values].flat()) bytes += Buffer.byteLength(`${key}: ${each}\r\n`);
  return bytes <= MAX_HEADER_BYTES;
}
