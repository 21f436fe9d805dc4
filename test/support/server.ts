import { randomUUID } from 'node:crypto';
import { DATA_MODEL } from '../../src/entities.js';
import { Settings } from '../../src/platform/config/settings.js';
import { openRuntime } from '../../src/platform/runtime.js';
import { startServer } from '../../src/server.js';
import { foundTeam } from '../../src/teams/found-team.js';
import { send } from './http.js';
import { describeApi } from './per-worker/contract.js';
import { atEnd, scratchDatabase, scratchFolder } from './scratch.js';

const GENEROUS_LIMITS = {
  ip_per_minute: 1e6,
  ip_per_hour: 1e6,
  form_per_minute: 1e6,
  token_per_minute: 1e6,
  exports_per_minute: 1e6,
};

/**
 * The real server in this process, on a new database built by the migrations. It stops when the test file ends.
 * Pass another server's `environment` to make a second node.
 */
export async function startTestServer(overrides = {}) {
  const environment = {
    PORT: '0',
    LOG_LEVEL: process.env.TEST_LOG_LEVEL ?? 'error',
    DATA_DIR: overrides.DATA_DIR ?? scratchFolder(),
    DATABASE_URL: overrides.DATABASE_URL ?? (await scratchDatabase(`TEMPLATE ${process.env.TEST_TEMPLATE}`)),
    ...overrides,
  };
  const runtime = await openRuntime(new Settings(environment), DATA_MODEL);
  const running = await startServer(runtime);
  let stopped;
  const stop = () => (stopped ??= running.stop().then(runtime.close));
  atEnd(stop);

  const url = `http://127.0.0.1:${runtime.settings.port}`;
  const { document, checkContract } = describeApi(running.app);

  /** A client of /api/v1. Every answer is checked against the OpenAPI document. */
  const api = (token, headers = {}) => {
    const call = async (method, path, json, options = {}) => {
      const target = `${url}/api/v1${path}`;
      const answer = await send(target, {
        method,
        token,
        json,
        ...options,
        headers: { ...headers, ...options.headers },
      });
      checkContract(method, target, answer);
      return answer;
    };
    const client = {
      call,
      get: (path) => call('GET', path),
      post: (path, json, options) => call('POST', path, json, options),
      put: (path, json) => call('PUT', path, json),
      patch: (path, json) => call('PATCH', path, json),
      delete: (path) => call('DELETE', path),
      createForm: async (settings = {}) => {
        const answer = await client.post('/forms', { name: 'Contact', ...settings });
        expect(answer.body).toHaveProperty('data.id');
        return answer.body.data;
      },
      /** Everything stored in the form, spam included, newest first. */
      stored: async (form) =>
        (await client.get(`/forms/${form.id}/submissions?folder=all&per_page=100`)).body.data,
    };
    return client;
  };

  /** A team with its owner's token, which is also a client of the API. Without a `plan`, only `limits` hold it back. */
  const createTeam = async ({ plan, limits, owner = `${randomUUID()}@example.com`, password } = {}) => {
    const founded = await runtime.database.transaction((transaction) =>
      foundTeam(transaction, { name: 'Acme', owner, plan: plan ?? 'scale', password }),
    );
    const overrides = { ...(plan ? {} : GENEROUS_LIMITS), ...limits };
    await sql('UPDATE teams SET limit_overrides = $2 WHERE id = $1', [founded.team.id, overrides]);
    return { id: founded.team.id, user: founded.user, token: founded.token, ...api(founded.token) };
  };

  const sql = (text, parameters) => runtime.database.rows(text, parameters);
  return { url, environment, runtime, app: running.app, document, api, createTeam, sql, stop };
}
