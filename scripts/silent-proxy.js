// For the tests and the fault run: a loopback proxy in front of PostgreSQL, whose connections can be made to go silent.
import { once } from 'node:events';
import { connect, createServer } from 'node:net';

export async function startSilentProxy(databaseUrl) {
  const target = new URL(databaseUrl);
  const lines = new Set();
  let takesNew = true;
  let lastWords;

  const server = createServer({ allowHalfOpen: true, noDelay: true }, (near) => {
    const far = connect({
      host: target.hostname,
      port: Number(target.port || 5432),
      allowHalfOpen: true,
      noDelay: true,
    });
    const line = { sockets: [near, far], isSilent: !takesNew };
    lines.add(line);
    for (const [from, to] of [line.sockets, line.sockets.toReversed()]) {
      from.on('data', (chunk) => line.isSilent || to.write(chunk));
      for (const event of ['end', 'close']) from.on(event, () => line.isSilent || to.end());
      from.on('error', () => undefined);
    }
    near.on('data', (chunk) => {
      if (!lastWords || !chunk.includes(lastWords)) return;
      [line.isSilent, lastWords] = [true, undefined];
    });
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');

  return {
    url: Object.assign(new URL(databaseUrl), { host: `127.0.0.1:${server.address().port}` }).href,
    /** Open connections swallow everything from now on, hang-ups too. New ones work, unless `newOnesToo`. */
    silence({ newOnesToo = false } = {}) {
      for (const line of lines) line.isSilent = true;
      takesNew = !newOnesToo;
    },
    /** The next connection to send this text gets it through, and then goes silent. */
    silenceAfter: (text) => void (lastWords = text),
    resumeNew: () => void (takesNew = true),
    close() {
      server.close();
      for (const { sockets } of lines) sockets.forEach((socket) => socket.destroy());
    },
  };
}
