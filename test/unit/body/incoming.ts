import { IncomingMessage } from 'node:http';
import { Socket } from 'node:net';
import { readFields } from '../../../src/platform/body/read-body.js';

export const URLENCODED = 'application/x-www-form-urlencoded';
export const JSON_TYPE = 'application/json';
export const MULTIPART = 'multipart/form-data; boundary=XyZ';
export const RUNS = { seed: 7, numRuns: 200 };

/** A request whose body the test pushes itself. */
export function openRequest(type, headers = {}) {
  const request = new IncomingMessage(new Socket());
  request.headers = { 'content-type': type, 'transfer-encoding': 'chunked', ...headers };
  return request;
}

export function finish(request) {
  request.complete = true;
  request.push(null);
}

/** A request whose body arrives in chunks once reading has begun. */
export function requestWith(type, body, { headers = {}, chunkSize = 65_536 } = {}) {
  const request = openRequest(type, headers);
  const bytes = Buffer.from(body);
  setImmediate(() => {
    for (let at = 0; at < bytes.length; at += chunkSize) request.push(bytes.subarray(at, at + chunkSize));
    finish(request);
  });
  return request;
}

export async function entriesOf(type, body, options = {}) {
  return [...(await readFields(requestWith(type, body, options), options))];
}

export const latin1 = (text) => Buffer.from(text, 'latin1');

/** Each part is [what follows "form-data; ", content]. */
export function multipart(...parts) {
  return Buffer.concat(
    [
      ...parts.flatMap(([head, content]) => [
        '--XyZ\r\nContent-Disposition: form-data; ',
        head,
        '\r\n\r\n',
        content,
        '\r\n',
      ]),
      '--XyZ--\r\n',
    ].map((piece) => Buffer.from(piece)),
  );
}

export const refusal = (status, code, cause = '') => ({
  status,
  code,
  message: expect.stringContaining(cause),
});
