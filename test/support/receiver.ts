import { buffer } from 'node:stream/consumers';
import { serveOnLoopback } from './loopback.js';

/** A webhook receiver on a port of its own. It records each request, then calls `respond`, which may be replaced. */
export async function startReceiver(respond = (_, response) => response.end('ok')) {
  const receiver = { requests: [], respond };
  receiver.url = await serveOnLoopback(async (incoming, response) => {
    const bytes = await buffer(incoming).catch(() => null);
    if (!bytes) return;
    const { method, url, headers } = incoming;
    const text = bytes.toString();
    const body = headers['content-type']?.includes('json') ? JSON.parse(text) : undefined;
    const request = { method, url, headers, text, bytes, body };
    receiver.requests.push(request);
    receiver.respond(request, response);
  });
  return receiver;
}
