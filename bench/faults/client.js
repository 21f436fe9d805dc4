import { Agent, request } from 'node:http';

const ORIGIN = 'https://example.com';
const agent = new Agent({ keepAlive: true, timeout: 60_000 });

/** One post. It never rejects: without an answer, `status` is the connection's error code. */
export function post(node, form, body, headers = {}) {
  return new Promise((resolve) => {
    let answer;
    const keep = (result) => (answer ??= result);
    const fail = (error) => keep({ status: error.code });
    const options = {
      method: 'POST',
      agent,
      signal: AbortSignal.timeout(90_000),
      headers: { 'content-type': 'application/json', origin: ORIGIN, ...headers },
    };
    const outgoing = request(node.url + form.path, options, (response) => {
      const { statusCode: status, headers: received } = response;
      let text = '';
      response.on('data', (chunk) => (text += chunk)).on('error', fail);
      response.on('end', () =>
        keep({
          status,
          id: status === 200 ? JSON.parse(text).id : undefined,
          asksForRetry:
            status === 503 &&
            received['retry-after'] > 0 &&
            received['access-control-allow-origin'] === ORIGIN,
        }),
      );
    });
    // A refusal comes before the body is sent. Going on at once would pile up sockets beyond the number of clients.
    outgoing.on('close', () => setImmediate(() => resolve(answer ?? { status: 'ECONNRESET' })));
    outgoing.on('error', fail).end(body);
  });
}

export const contentOf = (number) =>
  JSON.stringify({ name: `Visitor ${number}`, message: `Please send a quote for order ${number}.` });

export const inParallel = (count, work) => Promise.all(Array.from({ length: count }, work));
