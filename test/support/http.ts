import { request } from 'node:http';
import { request as secureRequest } from 'node:https';

/**
 * One request, sent exactly as given. Options: `method`, `headers`, `token`, `localAddress`, `ca` for HTTPS, and a body as
 * `json`, `form` (urlencoded), `multipart` (a FormData) or `body` (raw).
 */
export async function send(url, options = {}) {
  const headers = {};
  let { body } = options;
  if (options.json !== undefined)
    [body, headers['content-type']] = [JSON.stringify(options.json), 'application/json'];
  if (options.form !== undefined) {
    body = typeof options.form === 'string' ? options.form : String(new URLSearchParams(options.form));
    headers['content-type'] = 'application/x-www-form-urlencoded';
  }
  if (options.multipart !== undefined) {
    const encoded = new Response(options.multipart);
    [body, headers['content-type']] = [
      Buffer.from(await encoded.arrayBuffer()),
      encoded.headers.get('content-type'),
    ];
  }
  if (body !== undefined) headers['content-length'] = Buffer.byteLength(body);
  if (options.token) headers.authorization = `Bearer ${options.token}`;
  const method = options.method ?? (body === undefined ? 'GET' : 'POST');
  const { localAddress, ca } = options;

  return new Promise((resolve, reject) => {
    const outgoing = (ca ? secureRequest : request)(
      url,
      { method, headers: { ...headers, ...options.headers }, localAddress, ca },
      (response) => {
        const chunks = [];
        response.on('data', (chunk) => chunks.push(chunk)).on('error', reject);
        response.on('end', () => {
          const bytes = Buffer.concat(chunks);
          const text = bytes.toString();
          const isJson = text !== '' && response.headers['content-type']?.startsWith('application/json');
          const parsed = isJson ? JSON.parse(text) : undefined;
          resolve({ status: response.statusCode, headers: response.headers, bytes, text, body: parsed });
        });
      },
    );
    outgoing.on('error', reject).end(body);
  });
}

export function formData(entries) {
  const data = new FormData();
  for (const [name, value] of entries) data.append(name, value);
  return data;
}

/** The headers of a browser's own form post. */
export const BROWSER = { accept: 'text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8' };
