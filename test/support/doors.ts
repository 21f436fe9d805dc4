import { formData, send } from './http.js';

/** Adds `access_key` to a request in its own encoding, and leaves its other bytes alone. */
function withAccessKey(request, key) {
  const { json, form, multipart, body, headers } = request;
  const pair = `access_key=${key}`;
  if (json !== undefined) return json.constructor === Object ? { json: { ...json, access_key: key } } : {};
  if (form !== undefined)
    return { form: `${typeof form === 'string' ? form : new URLSearchParams(form)}&${pair}` };
  if (multipart) return { multipart: formData([...multipart, ['access_key', key]]) };
  if (body === undefined) return { form: pair };

  const type = headers?.['content-type'] ?? '';
  const encoding = type.includes('utf-16') ? 'utf16le' : 'latin1';
  const text = Buffer.from(body).toString(encoding);
  let keyed = `${text}&${pair}`;
  if (type.startsWith('multipart/'))
    keyed = text.replace(
      '--b--',
      `--b\r\nContent-Disposition: form-data; name="access_key"\r\n\r\n${key}\r\n--b--`,
    );
  else if (text.includes('{')) keyed = text.replace('{', `{"access_key":"${key}",`);
  else if (type === 'text/plain') keyed = `${pair}\r\n${text}`;
  return { body: Buffer.from(keyed, encoding) };
}

const at = (form, path) => new URL(path, form.endpoint).href;

/** Ways to send one request to a form, by the name of the front door. */
export const PUBLIC_DOORS = {
  '/f': (form, request) => send(form.endpoint, request),
  '/submit': (form, request) => send(at(form, `/submit/${form.public_id}`), request),
  '/api/submit': (form, request) =>
    send(at(form, '/api/submit'), { ...request, ...withAccessKey(request, form.public_id) }),
};

/** With the hosted page, which needs a form with a schema. */
export const PAGE_DOORS = {
  ...PUBLIC_DOORS,
  '/p': (form, request) => send(at(form, `/p/${form.public_id}`), request),
};
