import { hash } from 'node:crypto';
import { send } from './http.js';
import { cookieFor } from './members.js';

export const REDIRECT = 'http://127.0.0.1:7777/callback';
const VERIFIER = 'v'.repeat(43);

export const register = (server, metadata = {}, options = {}) =>
  send(`${server.url}/oauth/register`, {
    json: { client_name: 'Chat', redirect_uris: [REDIRECT], token_endpoint_auth_method: 'none', ...metadata },
    ...options,
  });

export function authorizeQuery(client_id, query = {}) {
  const all = {
    client_id,
    response_type: 'code',
    redirect_uri: REDIRECT,
    code_challenge: hash('sha256', VERIFIER, 'base64url'),
    code_challenge_method: 'S256',
    ...query,
  };
  return new URLSearchParams(Object.entries(all).filter(([, value]) => value));
}

/** An OAuth client and its person's browser, by hand. No redirect to the client is followed. */
export function oauthClient(server, client_id, credentials = {}) {
  const token = (form) => send(`${server.url}/oauth/token`, { form: { client_id, ...credentials, ...form } });
  const authorize = (query) => send(`${server.url}/oauth/authorize?${authorizeQuery(client_id, query)}`);
  const ask = async (user, query) => {
    const started = await authorize(query);
    expect(started.headers.location ?? started.text).toContain('/oauth/consent/');
    const cookies = started.headers['set-cookie'].map((cookie) => cookie.split(';')[0]);
    const cookie = [...cookies, (await cookieFor(server, user)).cookie].join('; ');
    const page = (form, headers) => send(started.headers.location, { form, headers: { cookie, ...headers } });
    const decide = async (form) => {
      const resumed = await send((await page(form)).headers.location, { headers: { cookie } });
      return Object.fromEntries(new URL(resumed.headers.location).searchParams);
    };
    return { page, decide };
  };
  const code = async (team, { user = team.user, abilities = ['forms:read'], query } = {}) => {
    const form = [
      ['decision', 'allow'],
      ['team', team.id],
      ...abilities.map((ability) => ['abilities', ability]),
    ];
    const answer = await (await ask(user, query)).decide(form);
    expect(answer).toHaveProperty('code');
    return answer.code;
  };
  const exchange = (code, form) =>
    token({
      grant_type: 'authorization_code',
      code,
      code_verifier: VERIFIER,
      redirect_uri: REDIRECT,
      ...form,
    });
  const connect = async (team, options) => {
    const { body } = await exchange(await code(team, options));
    expect(body).toHaveProperty('access_token');
    return body;
  };
  const refresh = (refresh_token, form) => token({ grant_type: 'refresh_token', refresh_token, ...form });
  return { id: client_id, authorize, ask, code, exchange, connect, refresh };
}
