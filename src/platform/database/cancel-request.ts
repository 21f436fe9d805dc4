import { connect } from 'node:net';

const CANCEL_REQUEST_CODE = 80_877_102;
const PATIENCE_MS = 1000;

interface CancelTarget {
  host: string;
  port: number;
  processID: number;
  secretKey: number;
}

/** The protocol's own way to stop a query. It needs no login and no free connection, and poolers pass it on. */
export function sendCancelRequest({ host, port, processID, secretKey }: CancelTarget): Promise<void> {
  const packet = Buffer.alloc(16);
  [packet.length, CANCEL_REQUEST_CODE, processID, secretKey].forEach((value, index) =>
    packet.writeInt32BE(value, index * 4),
  );
  const socket = host.startsWith('/') ? connect(`${host}/.s.PGSQL.${port}`) : connect(port, host);
  const timer = setTimeout(() => socket.destroy(), PATIENCE_MS);
  // The other side hangs up when it is done. PgBouncer forgets a request whose sender leaves first.
  socket
    .on('error', () => undefined)
    .resume()
    .write(packet);
  return new Promise((resolve) => socket.once('close', () => resolve(clearTimeout(timer))));
}
